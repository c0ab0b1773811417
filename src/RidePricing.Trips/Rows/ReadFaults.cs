using RidePricing.Core;

namespace RidePricing.Trips.Rows;

/// <summary>Turns what goes wrong while reading a file into refusals that name it.</summary>
internal static class ReadFaults
{
    public static T Guard<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException)
        {
            throw new InputException("The packed file is damaged or cut short. Download or pack it again.", name);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The file cannot be read: {(error is IOException ? error.Message : "permission is denied.")}", name);
        }
    }

    /// <summary>Libraries that parse damaged files throw whatever their code happens to trip over.</summary>
    public static bool IsDamage(Exception error) => error is not (InputException or OperationCanceledException or UnauthorizedAccessException);

    public static InputException Damaged(string format, string name) => new($"The {format} is damaged or cut short. Download or save it again.", name);

    public static InputException TooLarge(string name, long limitBytes) =>
        new($"Unpacked, the file passes the limit of {(limitBytes >= 1 << 30 ? $"{limitBytes >> 30} GB" : $"{limitBytes >> 20} MB")}.", name);
}

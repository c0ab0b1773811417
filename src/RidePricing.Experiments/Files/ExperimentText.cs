using System.Text;
using RidePricing.Core;

namespace RidePricing.Experiments.Files;

/// <summary>Decodes an experiment file: UTF-8, or whatever its byte-order mark says.</summary>
internal static class ExperimentText
{
    public static string ReadFile(string path)
    {
        try
        {
            using var stream = File.OpenRead(path);
            return ReadAsync(stream, path).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(Directory.Exists(path) ? "This is a folder, not a file." : File.Exists(path) ? $"The file cannot be read. {error.Message}" : "There is no such file.", path);
        }
    }

    public static async Task<string> ReadAsync(Stream stream, string? source)
    {
        var bytes = new byte[YamlText.MaxLength + 1];
        var length = await stream.ReadAtLeastAsync(bytes, bytes.Length, throwOnEndOfStream: false);
        if (length > YamlText.MaxLength)
        {
            throw YamlText.TooLarge(source);
        }

        using var reader = new StreamReader(new MemoryStream(bytes, 0, length), Encoding.UTF8);
        var text = await reader.ReadToEndAsync();
        var unreadable = text.AsSpan().IndexOfAny('\uFFFD', '\0');
        return unreadable < 0 ? text
            : throw new InputException([new("", "This is not UTF-8 text. Save the file as UTF-8.", text.AsSpan(0, unreadable).Count('\n') + 1)], source);
    }
}

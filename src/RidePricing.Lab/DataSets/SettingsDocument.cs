using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Lab.DataSets;

internal static class SettingsDocument
{
    /// <summary>Forms, the API and the store all go through this one reader, so they accept the same things.</summary>
    /// <exception cref="InputException">A setting is unknown or has a value that it cannot take.</exception>
    public static T Read<T>(MapNode document, string owner, string? source = null)
        where T : class
    {
        List<Problem> problems = [];
        return new SettingsReader(problems, owner).Read(typeof(T), document, "") as T ?? throw new InputException(problems, source);
    }
}

using RidePricing.Core;

namespace RidePricing.Trips;

/// <summary>A refusal that the user can lift with an answer. The message names neither a flag nor a field of a form.</summary>
internal sealed class ImportQuestion(string key, string message, string source, long? line = null) : InputException([new Problem("", message, (int?)line)], source)
{
    public const string Zones = "zones";

    /// <summary>What answers it: a path in <see cref="ImportOptions"/>, such as <c>dateOrder</c> or <c>columns.start</c>, or else <see cref="Zones"/>.</summary>
    public string Key { get; } = key;
}

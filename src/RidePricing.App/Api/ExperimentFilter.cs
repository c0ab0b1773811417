using RidePricing.Core;
using RidePricing.Lab.Finding;
using RidePricing.Lab.Store;

namespace RidePricing.App.Api;

/// <summary>A search as a URL gives it. The list page and the API take the same names.</summary>
internal sealed record ExperimentFilter(string? Q, string? Market, string? State, string? Tag, string? Author, string? Archived, string? Sort)
{
    /// <exception cref="InputException">The state, order or archive switch is unknown.</exception>
    public ExperimentQuery ToQuery(int skip, int take) => new()
    {
        Text = Q,
        Market = Market,
        State = Choose<ExperimentState>("state", State),
        Tag = Tag,
        Author = Author,
        Archived = !string.IsNullOrEmpty(Archived) && (bool.TryParse(Archived, out var archived) ? archived : throw Unknown("archived", Archived, ["true", "false"])),
        Order = Choose<ExperimentOrder>("sort", Sort) ?? ExperimentOrder.Newest,
        Skip = skip,
        Take = take,
    };

    private static T? Choose<T>(string key, string? given)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(choice => Wording.Kebab(choice), StringComparer.OrdinalIgnoreCase);
        return string.IsNullOrEmpty(given) ? null : choices.TryGetValue(given, out var chosen) ? chosen : throw Unknown(key, given, choices.Keys);
    }

    private static InputException Unknown(string key, string given, IEnumerable<string> choices) =>
        new([new(key, $"is {Wording.Quote(given)}, which is unknown. {Wording.Suggest(given, choices)}")]);
}

using RidePricing.Core;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Finding;

/// <summary>A change to what people have said about an experiment. What is null stays as it is.</summary>
internal sealed record Annotation(string? Notes = null, IReadOnlyList<string?>? Tags = null, bool? Archived = null)
{
    public const int MaxNotesLength = 10_000;
    public const int MaxTags = 20;
    public const int MaxTagLength = 40;

    /// <exception cref="InputException">The notes or tags are past their limits.</exception>
    public void ApplyTo(ExperimentRecord experiment)
    {
        if (Notes?.Length > MaxNotesLength)
        {
            throw new InputException([new("notes", $"are longer than the limit of {MaxNotesLength:N0} characters.")]);
        }

        experiment.Tags = Tags is null ? experiment.Tags : Clean(Tags);
        experiment.Notes = Notes ?? experiment.Notes;
        experiment.IsArchived = Archived ?? experiment.IsArchived;
    }

    private static List<string> Clean(IEnumerable<string?> given)
    {
        var tags = given.Select(tag => tag?.Trim() ?? "").Where(tag => tag.Length > 0).Distinct(StringComparer.OrdinalIgnoreCase).Take(MaxTags + 1).ToList();
        var fault = tags.Count > MaxTags ? $"are more than the limit of {MaxTags}."
            : tags.Find(tag => tag.Length > MaxTagLength) is { } tooLong ? $"include {Wording.Quote(tooLong)}, which is longer than the limit of {MaxTagLength} characters."
            : tags.Find(tag => tag.Any(letter => letter == ',' || char.IsControl(letter))) is { } split ? $"include {Wording.Quote(split)}, but a tag is one line with no comma."
            : null;
        return fault is null ? tags : throw new InputException([new("tags", fault)]);
    }
}

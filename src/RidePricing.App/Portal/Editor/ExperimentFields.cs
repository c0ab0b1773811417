using RidePricing.Experiments.Files;

namespace RidePricing.App.Portal.Editor;

/// <summary>The fields that every experiment has, whatever its market.</summary>
internal static class ExperimentFields
{
    public static FormField Name { get; } = Header("name") with { Placeholder = "The market's title" };

    public static FormField Question { get; } = Header("question");

    public static IReadOnlyList<FormField> Repetition { get; } = [Header("seeds") with { Help = "How many seeds, counted from 1, or a list of them. One seed gives no interval." }, Header("evaluationEpisodes")];

    private static FormField Header(string key) => FormField.Of(typeof(ExperimentHeader), "").Single(field => field.Path == key);
}

using System.Text.RegularExpressions;
using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Experiments.Answers;

/// <summary>The grammar of a metric's label within a sentence.</summary>
internal static partial class MetricWords
{
    /// <summary>Such as "fares" or "the mean price".</summary>
    public static string Subject(Metric metric) => (TakesArticle().IsMatch(Noun(metric)) ? "the " : "") + Wording.WithinSentence(metric.Label);

    public static string Verb(Metric metric) => Plural().IsMatch(Noun(metric)) ? "are" : "is";

    private static string Noun(Metric metric) => Qualifier().Replace(metric.Label, "");

    [GeneratedRegex(" (against|at|for|from|in|minus|of|outside|per|to|when) .*")]
    private static partial Regex Qualifier();

    [GeneratedRegex("[^su']s$")]
    private static partial Regex Plural();

    [GeneratedRegex(@"\b(deviation|distance|driven|fare|gap|objective|price|rate|ride|share|subsidy|tariff|time|wait|walk)$|'s ", RegexOptions.IgnoreCase)]
    private static partial Regex TakesArticle();
}

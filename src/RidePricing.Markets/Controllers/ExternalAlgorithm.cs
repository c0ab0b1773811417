using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.Controllers;

internal sealed record ExternalSettings : ControllerSettings
{
    [Setting("The policy remembers earlier decisions. It then plays one drawn path of riders' answers in pooling, rather than every path")]
    public bool Remembers { get; init; }
}

/// <summary>
/// A controller whose answers come from another process. A catalog refuses it, both in files and in runs, unless it has come
/// through <see cref="WithExternal"/>.
/// </summary>
internal static class ExternalAlgorithm
{
    public const string Name = "external";

    private const string Summary = "A policy in another process, such as Python. Only rp.evaluate runs it; the portal shows its uploaded results";
    private const string Advice = "Score it in Python with rp.evaluate(policy, study), and upload the results.";
    private const string Refusal = $"is external, which answers from your own process, and so cannot run here. {Advice}";
    private const string AsRival = "is external, which cannot play the rivals. Make it a policy of its own, and score that with rp.evaluate.";

    public static Algorithm For(Market market) => Make(market, Refuse, [new(SettingsReader.AlgorithmKey, Refusal)]);

    public static bool IsExternal(this Algorithm algorithm) => algorithm.SettingsType == typeof(ExternalSettings);

    /// <summary>Those that need no other process.</summary>
    public static IEnumerable<Algorithm> OwnAlgorithms(this Market market) => market.Algorithms.Where(algorithm => !algorithm.IsExternal());

    /// <summary>A catalog that reads files with <c>external</c>. It runs them only if it is told how to reach the other process.</summary>
    public static MarketCatalog WithExternal(this MarketCatalog catalog, Func<ExternalSettings, Seat, Controller>? connect = null) => new(
    [
        .. catalog.Markets.Select(market => market with
        {
            Algorithms = [.. market.Algorithms.Select(algorithm => algorithm.IsExternal() ? Make(market, connect ?? Refuse, []) : algorithm)],
        }),
    ]);

    private static Algorithm Make(Market market, Func<ExternalSettings, Seat, Controller> create, Problem[] problems) =>
        new ControllerAlgorithm<ExternalSettings>(market.Control!, Name, Summary, create)
        {
            Rules = _ => problems,
            RivalRules = _ => [new("", AsRival)],
        };

    private static Controller Refuse(ExternalSettings settings, Seat seat) => throw new InputException($"This policy {Refusal}");
}

using RidePricing.App.Portal.Results;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Commands;

/// <summary>Who gains, as rows of text: one for each cell and place, with the money above the share of fares.</summary>
internal static class GainsRows
{
    public static IEnumerable<string> Headings(IReadOnlyList<WhoGains> all) => all[0].Places[0].All.Select(gain => gain.Side).Prepend("Who gains");

    public static IEnumerable<IEnumerable<string>> Of(IReadOnlyList<WhoGains> all, string currency) =>
        from gains in all
        from place in gains.Places
        let text = new GainText(place, currency)
        select place.All
            .Select(gain => $"{text.Money(gain)} {text.MoneyMargin(gain)}".TrimEnd() + $"\n{text.Share(gain)}\n{text.ShareInterval(gain)}".TrimEnd())
            .Prepend($"{gains.Cell.Label}\nagainst {gains.Baseline.Label}\n{place.Place}");
}

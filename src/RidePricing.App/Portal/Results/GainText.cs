using RidePricing.Core;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>The gains of one place in words, all with the same decimals. An interval that is missing or has no width is "".</summary>
internal sealed class GainText(PlaceGains place, string currency)
{
    private readonly string _money = MetricText.ChangeFormat(place.All.Select(gain => gain.Money));
    private readonly string _percent = MetricText.ChangeFormat(place.All.Select(gain => gain.OfFares.Times(100)));

    public string Money(Gain gain) => CurrencySign.Put(currency, gain.Money.Mean.ToString(_money));

    public string MoneyMargin(Gain gain) => gain.Money.High > gain.Money.Low ? $"± {(gain.Money.High - gain.Money.Mean).ToString(_money).TrimStart('+')}" : "";

    public string Share(Gain gain) => double.IsFinite(gain.OfFares.Mean) ? $"{Percent(gain.OfFares.Mean)}\u00a0%" : "–";

    public string ShareInterval(Gain gain) => gain.OfFares.High > gain.OfFares.Low ? $"{Percent(gain.OfFares.Low)} to {Percent(gain.OfFares.High)}" : "";

    private string Percent(double share) => (100 * share).ToString(_percent);
}

using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;
using RidePricing.Markets.City.Demand;

namespace RidePricing.Markets.City;

/// <summary>What the window's training trips record of waits, drivers' pay and providers. A value is null where too few have it.</summary>
/// <param name="WaitSeconds">The mean time from request to pickup.</param>
/// <param name="Commission">The share of the fares that drivers were not paid. Bonuses can make it negative.</param>
/// <param name="Shares">Each provider's share of the trips, the largest first.</param>
internal sealed record CityRecords(double? WaitSeconds, double? Commission, IReadOnlyList<(string Name, double Share)> Shares)
{
    private const int FewestTrips = 20;
    private const double MostCommission = 0.5, LeastShare = 0.01;
    private const string CommissionPath = "drivers.commission", PlatformsPath = "platforms";

    private static readonly CityRecords None = new(null, null, []);

    public static DataFitting Fitting { get; } = new([CommissionPath, PlatformsPath], Fit) { Proportions = [[PlatformsPath]] };

    /// <summary>The commission as a setting can hold it.</summary>
    public double? UsableCommission => Commission is { } recorded ? Math.Round(Math.Clamp(recorded, 0, MostCommission), 3) : null;

    public static CityRecords Of(TripSet trips, CityScenario scenario) => trips.Details is not { } details ? None
        : trips.Derive((scenario.Window, scenario.Demand), () => Tally(trips, details, DayPlan.Of(trips, scenario)));

    /// <summary>The record beside what the scenario and the calibrated model have.</summary>
    public IEnumerable<BasisItem> Basis(CityScenario scenario, double simulatedWaitSeconds)
    {
        if (WaitSeconds is { } wait)
        {
            yield return new("Recorded wait", IsAssumed: false, $"Riders waited {wait / 60:0.0} minutes from request to pickup in the window's training trips, "
                + $"against {simulatedWaitSeconds / 60:0.0} in the model of today. The model is not fitted to that wait.");
        }

        if (Commission is { } commission && scenario.Drivers.Commission != UsableCommission)
        {
            yield return new("Recorded commission", IsAssumed: false, $"Drivers' pay leaves {commission:0.0 %} of the fares, but {CommissionPath} is "
                + $"{scenario.Drivers.Commission}. Where the file does not set it, fitToData takes it from the data.");
        }

        if (Shares.Count > 1)
        {
            yield return new("Recorded providers", IsAssumed: false, $"Of the window's training trips, {SharesText()}.");
        }
    }

    /// <summary>Null unless the assumption is the commission, and the scenario has the recorded one.</summary>
    public BasisItem? InPlaceOf(Assumption assumption, CityScenario scenario) => assumption.Path == CommissionPath && scenario.Drivers.Commission == UsableCommission
        ? new(Wording.Capitalise(assumption.Declared.Name), IsAssumed: false,
            $"{CommissionPath} is {UsableCommission}: drivers' recorded pay leaves {Commission:0.0 %} of the fares.")
        : null;

    private static void Fit(FitSheet sheet)
    {
        var records = sheet.Trips.Details is null ? None : Of(sheet.Trips, sheet.Scenario<CityScenario>());
        if (records.UsableCommission is { } commission)
        {
            var limit = records.Commission is < 0 or > MostCommission ? $", and the setting runs from 0 to {MostCommission}" : "";
            sheet.Set("commission",
                $"Drivers' pay leaves {records.Commission:0.0 %} of the fares of the window's training trips{limit}.", (CommissionPath, commission));
        }

        if (records.Shares.Count > 1)
        {
            double[] shares = [.. records.Shares.Select(provider => Math.Max(0.001, Math.Round(provider.Share, 3)))];
            sheet.Set("platforms", $"Of the window's training trips, {records.SharesText()}.", (PlatformsPath, shares));
        }
    }

    private static CityRecords Tally(TripSet trips, TripDetails details, DayPlan plan)
    {
        var perProvider = new int[details.Providers.Count + 1];
        var (waits, waitSeconds, paid, pay, fares) = (0, 0.0, 0, 0.0, 0.0);
        foreach (var index in plan.Training.SelectMany(day => day.Trips))
        {
            var (trip, detail) = (trips.Trips[index], details.Rows.Span[index]);
            if (!plan.Clock.Window.Contains(trip.SecondOfDay))
            {
                continue;
            }

            perProvider[detail.Provider]++;
            if (detail.WaitSeconds >= 0)
            {
                (waits, waitSeconds) = (waits + 1, waitSeconds + detail.WaitSeconds);
            }

            if (detail.DriverPay >= 0 && !trip.Estimated.HasFlag(Estimated.Fare))
            {
                (paid, pay, fares) = (paid + 1, pay + detail.DriverPay, fares + trip.Fare);
            }
        }

        return new(waits >= FewestTrips ? waitSeconds / waits : null, paid >= FewestTrips ? 1 - (pay / fares) : null, SharesOf(details.Providers, perProvider[1..]));
    }

    /// <summary>The smallest providers count as one, as the market has room for only a few.</summary>
    private static List<(string Name, double Share)> SharesOf(IReadOnlyList<string> names, int[] counts)
    {
        double total = counts.Sum();
        if (total < FewestTrips)
        {
            return [];
        }

        List<(string Name, double Share)> all = [.. names.Zip(counts, (name, count) => (name, count / total)).Where(provider => provider.Item2 > 0).OrderByDescending(provider => provider.Item2)];
        var own = all.Take(all.Count > CityScenario.MaxPlatforms ? CityScenario.MaxPlatforms - 1 : all.Count).Count(provider => provider.Share >= LeastShare);
        return own >= all.Count - 1 ? all : [.. all[..own], (Wording.Count(all.Count - own, "other"), all[own..].Sum(provider => provider.Share))];
    }

    private string SharesText() => string.Join(", ", Shares.Select(provider => $"{provider.Share:0.0 %} went with {provider.Name}"));
}

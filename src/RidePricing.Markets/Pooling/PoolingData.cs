using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.Grounding;

namespace RidePricing.Markets.Pooling;

/// <summary>What the market needs of a data set, what it takes from one, and how its defaults follow one.</summary>
internal static class PoolingData
{
    private const double LargestMiles = 100;
    private static readonly PoolingScenario Usual = new();

    private static readonly string[] Money =
        ["tariffs.max", "rider.valueOfTime", "rider.alternativeBase", "rider.alternativePerMile", "rider.sensitivity"];

    public static GroundsRule Grounds { get; } = GroundsRule.Of<PoolingScenario>(OfDemand, OfModel);

    public static DataFitting Fitting { get; } = new(["areaMiles", "vehicles", .. Money], Fit)
    {
        Proportions = [["areaMiles", "vehicles", "intervalMinutes"], [.. Money, "tariffs.min", "rider.referencePoint"]],
    };

    public static IEnumerable<Problem> Check(PoolingScenario scenario, TripSet? trips)
    {
        if (trips is null || RequestSource.PoolOf(trips, scenario.AreaMiles) is not { HasBothSides: false } inside)
        {
            return [];
        }

        var side = SideThatWorks(trips);
        var advice = side > LargestMiles ? "No square within the limit does: narrow the study area."
            : $"One of {side} miles holds {Count(RequestSource.PoolOf(trips, side)):N0}: set areaMiles: {side}, or leave it to fitToData: true.";
        return [new("areaMiles", $"makes a square, about the median pickup, that holds {Count(inside):N0} of the data set's {Wording.Count(trips.Trips.Length, "trip")} "
            + $"whole, but training and evaluation need one each. {advice}")];
    }

    private static int Count(TripPool<Request> pool) => pool.Training.Length + pool.Evaluation.Length;

    /// <summary>The smallest side, in tenths of a mile, that holds enough trips of each side of the split, or else half of them.</summary>
    private static double SideThatWorks(TripSet trips)
    {
        static float Holding(float[] sides) => sides.Order().ElementAt(Math.Min(TripGrounds.EnoughTrips, (sides.Length + 1) / 2) - 1);
        var needed = RequestSource.SidesNeeded(trips);
        return (Math.Floor(10 * Math.Max(Holding(needed.Training), Holding(needed.Evaluation))) + 1) / 10;
    }

    /// <summary>What the riders' own ride would cost for the data's mean trip.</summary>
    private static double AlternativeFare(RiderSettings rider, TripTally tally) =>
        rider.AlternativeBase + (rider.AlternativePerMile * tally.MeanFare / tally.FarePerKm / RequestSource.KmPerMile);

    private static void Fit(FitSheet sheet)
    {
        if (sheet.IsOpen("areaMiles") && SideThatWorks(sheet.Trips) is var side && side > Usual.AreaMiles && side <= LargestMiles)
        {
            var why = $"That square holds {Wording.Count(Count(RequestSource.PoolOf(sheet.Trips, side)), "trip")} whole, where the default holds "
                + $"{Count(RequestSource.PoolOf(sheet.Trips, Usual.AreaMiles)):N0}.";
            sheet.Set("area", why, ("areaMiles", side));
            sheet.Set("fleet", "That is the default fleet in proportion to the square's side, as rides are that much longer.", ("vehicles", (int)Math.Round(side)));
        }

        // A file that gives the alternative's fare has chosen its own money.
        if (TripTally.Of(sheet.Trips, TripTally.WholeDay) is { HasFares: true } tally && sheet.IsOpen("rider.alternativeBase", "rider.alternativePerMile"))
        {
            var (rider, factor) = (Usual.Rider, FitSheet.Rounded(tally.MeanFare / AlternativeFare(Usual.Rider, tally)));

            // Values are amounts to the power of the curvature, so this scale leaves every choice as it was.
            var sensitivity = rider.Sensitivity / Math.Pow(factor, sheet.Shared("rider.curvature") ?? rider.Curvature);
            sheet.Set("money", TripFits.WhyMoney(factor, $"the training trips' mean fare is {Wording.Number(tally.MeanFare)}"),
            [
                .. TripFits.Times(
                    factor, ("tariffs.max", Usual.Tariffs.Max), ("rider.valueOfTime", rider.ValueOfTime),
                    ("rider.alternativeBase", rider.AlternativeBase), ("rider.alternativePerMile", rider.AlternativePerMile)),
                ("rider.sensitivity", FitSheet.Rounded(sensitivity)),
            ]);
        }
    }

    private static void OfDemand(Grounds grounds, PoolingScenario scenario, TripSet? trips)
    {
        if (trips is null)
        {
            grounds.Assumed("Demand", $"Synthetic: trips between random places in a square with sides of {scenario.AreaMiles} mi.");
            return;
        }

        var tally = TripTally.Of(trips, TripTally.WholeDay);
        var where = $"that lie within a square with sides of {scenario.AreaMiles} mi about the median pickup, of {trips.Trips.Length:N0} in all";
        grounds.Sample(trips, RequestSource.PoolOf(trips, scenario.AreaMiles).Sizes(), where, scenario.Requests + scenario.InitialRequests);
        grounds.FromData("Places", "Each trip gives its two ends. Its time, distance and duration are not used.");
        grounds.Estimates(tally, Estimated.Places);
        grounds.OwnPrices(
            tally, "the fare of a ride of one's own over the mean trip", AlternativeFare(scenario.Rider, tally), tally.MeanFare,
            "With fitToData: true, money that the file leaves out follows the fares.");
    }

    private static void OfModel(Grounds grounds, PoolingScenario scenario)
    {
        var rider = scenario.Rider;
        grounds.Assumed("Arrivals", $"{Wording.Count(scenario.InitialRequests, "request")} at the start, then {scenario.Requests:N0}, one every {scenario.IntervalMinutes} minutes.");
        grounds.Assumed("Fleet", $"{Wording.Count(scenario.Vehicles, "shuttle")} with {Wording.Count(scenario.Capacity, "seat")}, in straight lines at {scenario.SpeedMph} mph.");
        grounds.Assumed("Riders", $"They choose by prospect theory between the offer and a ride of their own at {rider.AlternativeBase:#,0.###} plus "
            + $"{rider.AlternativePerMile:#,0.###} per mile, and value a minute at {rider.ValueOfTime:#,0.###}. Trips cannot show who would decline an offer.");
    }
}

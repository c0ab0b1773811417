using RidePricing.Core.Trips;

namespace RidePricing.Trips.Cleaning;

/// <summary>Fills in missing distances, durations and fares from the trips that have them.</summary>
internal static class Estimates
{
    private const int FewestToFit = 20;
    private const double UsualDetour = 1.3;
    private const double UsualKmPerHour = 25;
    private const double UsualBaseFare = 3;
    private const double UsualFarePerKm = 2;

    /// <summary>Returns the rules that were used, as sentences.</summary>
    public static List<string> Fill(TripBuffer trips)
    {
        Fit roads = new(), pace = new(), tariff = new();
        var missing = Estimated.None;
        trips.ForEach((ref trip) =>
        {
            missing |= trip.Estimated;
            roads.Add(trip.Pickup.DistanceKm(trip.Dropoff), trip.DistanceKm);
        });
        if (missing == Estimated.None)
        {
            return [];
        }

        var detour = roads.IsEnough ? Math.Clamp(roads.Ratio, 1, 2) : UsualDetour;
        trips.ForEach((ref trip) =>
        {
            if (trip.DistanceKm == 0)
            {
                trip = trip with { DistanceKm = (float)(detour * trip.Pickup.DistanceKm(trip.Dropoff)) };
            }

            pace.Add(trip.DistanceKm, trip.DurationSeconds);
            tariff.Add(trip.DistanceKm, trip.Fare);
        });
        var secondsPerKm = pace.IsEnough ? pace.Ratio : 3600 / UsualKmPerHour;

        // Even one known fare says more about the currency than a fixed tariff does.
        var (baseFare, farePerKm) = tariff.IsEnough ? tariff.Line() : tariff.Count > 0 ? (0, tariff.Ratio) : (UsualBaseFare, UsualFarePerKm);
        trips.ForEach((ref trip) =>
        {
            if (trip.Estimated != Estimated.None)
            {
                trip = trip with
                {
                    DurationSeconds = trip.DurationSeconds > 0 ? trip.DurationSeconds : (float)Math.Clamp(secondsPerKm * trip.DistanceKm, 1, CleaningRules.LongestHours * 3600),
                    Fare = trip.Fare > 0 ? trip.Fare : (float)(baseFare + (farePerKm * trip.DistanceKm)),
                };
            }
        });

        (Estimated Value, string Rule, bool IsFitted)[] rules =
        [
            (Estimated.Distance, $"Missing distances are {detour:0.00} times the straight line", roads.IsEnough),
            (Estimated.Duration, $"Missing durations assume {3600 / secondsPerKm:0.0} km/h", pace.IsEnough),
            (Estimated.Fare, $"Missing fares are {baseFare:0.00} plus {farePerKm:0.00} per km", tariff.Count > 0),
        ];
        string[] places = missing.HasFlag(Estimated.Places) ? ["The ends of trips with zone ids are points drawn evenly inside their zones."] : [];
        return [.. places, .. rules.Where(rule => missing.HasFlag(rule.Value)).Select(rule => rule.Rule + (rule.IsFitted ? ", as in the other trips." : ", a default."))];
    }

    /// <summary>Sums over pairs of positive values. They are whole thousandths, so that the order of the rows cannot change a result.</summary>
    private sealed class Fit
    {
        private const double Scale = 1000;

        private long _x;
        private Int128 _y, _xx, _xy;

        public int Count { get; private set; }

        public bool IsEnough => Count >= FewestToFit;

        public double Ratio => (double)_y / _x;

        public void Add(double x, double y)
        {
            var (wholeX, wholeY) = ((long)((x * Scale) + 0.5), (long)((y * Scale) + 0.5));
            if (wholeX > 0 && wholeY > 0)
            {
                Count++;
                _x += wholeX;
                _y += wholeY;
                _xx += wholeX * wholeX;
                _xy += wholeX * wholeY;
            }
        }

        /// <summary>The least-squares line; through the origin if that line would fall or start below zero.</summary>
        public (double Intercept, double Slope) Line()
        {
            var slope = (double)((Count * _xy) - (_x * _y)) / (double)((Count * _xx) - ((Int128)_x * _x));
            var intercept = ((double)_y - (slope * _x)) / Count / Scale;
            return slope >= 0 && intercept >= 0 ? (intercept, slope) : (0, Ratio);
        }
    }
}

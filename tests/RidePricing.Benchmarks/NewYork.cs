using RidePricing.Core.Trips;
using RidePricing.Trips;
using RidePricing.Trips.Roads;

namespace RidePricing.Benchmarks;

/// <summary>A real day of yellow cabs and Manhattan's streets, which lie outside the repository.</summary>
internal static class NewYork
{
    public const string Day = "../shared/trips/nyc-yellow-2015-12-01.csv.gz", Streets = "../shared/roads/manhattan-2021.osm.pbf";
    public const string Needs = $"needs {Day} and {Streets}";

    public static bool IsHere => File.Exists(Day) && File.Exists(Streets);

    public static TripSet Import(bool withStreets)
    {
        var trips = TripImporter.Import([new(Day, Day)], new()).Trips;
        return StudySelection.Default(trips).ApplyInPlace(trips).WithRoads(withStreets ? RoadImporter.Import([Streets]).Network : null);
    }
}

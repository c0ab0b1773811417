using RidePricing.App.Portal.Data;
using RidePricing.Core;
using RidePricing.Lab.Cities;
using RidePricing.Lab.DataSets;
using RidePricing.Trips;

namespace RidePricing.App.Portal.City;

/// <summary>How the pages word a city.</summary>
internal static class CityText
{
    public const string Town = "A made-up town with a river, slow bridges and ten weekdays of synthetic trips.";

    public static string Trips(DataSet set, ImportReport report) => $"{Wording.Count(set.StudyTrips ?? report.Kept, "trip")}, {DataSetText.Period(report)}";

    public static string? Lead(CityStatus city) => city switch
    {
        { Set: null } => Town,
        { Set.Report: { } report, Inputs.Trips.Roads: { } roads } => $"{Trips(city.Set, report)}, on the streets of {roads.Name}.",
        { Set.Report: { } report, Inputs: not null } => $"{Trips(city.Set, report)}, with no road file.",
        _ => null,
    };

    public static string Percent(double share) => $"{100 * share:0.0}\u00a0%";

    public static string SignedPercent(double share) => $"{100 * share:+0.0;-0.0;0.0}\u00a0%";
}

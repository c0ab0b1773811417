using RidePricing.Cities.Routing;

namespace RidePricing.Cities.Fitting;

/// <summary>A city's pace in every hour of the week. A period's table is built when it is first asked for.</summary>
internal sealed class Timetable
{
    private readonly Periods _periods;
    private readonly Lazy<Pace>[] _paces;

    /// <param name="periods">The hours that share a table.</param>
    /// <param name="tableOf">Builds a period's table.</param>
    /// <param name="paceOf">A slot's pace, given its period's table.</param>
    public Timetable(Periods periods, Func<int, RouteTable> tableOf, Func<int, RouteTable, Pace> paceOf)
    {
        Lazy<RouteTable>[] tables = [.. Enumerable.Range(0, periods.Count).Select(period => new Lazy<RouteTable>(() => tableOf(period)))];
        _paces = [.. Enumerable.Range(0, Periods.Slots).Select(slot => new Lazy<Pace>(() => paceOf(slot, tables[periods.PeriodOf(slot)].Value)))];
        _periods = periods;
    }

    /// <summary>These times all week, with nothing added.</summary>
    public static Timetable Given(Hierarchy hierarchy, float[] edgeSeconds) =>
        new(Periods.Single, _ => new(hierarchy, edgeSeconds), (_, table) => new(table, Factor: 1, ConstantSeconds: 0, KmFactor: 1, ConstantKm: 0));

    public Pace At(int hourOfDay, bool isWeekend) => _paces[_periods.SlotOf(hourOfDay, isWeekend)].Value;
}

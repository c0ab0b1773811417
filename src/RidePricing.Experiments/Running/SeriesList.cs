using System.Collections;
using RidePricing.Core.Contracts;

namespace RidePricing.Experiments.Running;

/// <summary>Series that are known by name, and read only when they are asked for.</summary>
internal sealed class UnreadSeries(IReadOnlyList<string> names, Func<int, Series> read) : IReadOnlyList<Series>
{
    public IReadOnlyList<string> Names => names;

    public int Count => names.Count;

    public Series this[int index] => read(index);

    public IEnumerator<Series> GetEnumerator() => Enumerable.Range(0, Count).Select(read).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>Looks into a run's series without reading the others.</summary>
internal static class SeriesList
{
    public static bool Has(this IReadOnlyList<Series> all, string name) => all.PlaceOf(name) >= 0;

    public static Series? Named(this IReadOnlyList<Series> all, string name) => all.PlaceOf(name) is >= 0 and var place ? all[place] : null;

    private static int PlaceOf(this IReadOnlyList<Series> all, string name) =>
        (all is UnreadSeries unread ? unread.Names : all.Select(series => series.Name)).ToList().IndexOf(name);
}

namespace RidePricing.App.Tests.Lab;

internal static class SyntheticRoads
{
    /// <summary>A square grid of two-way streets as OpenStreetMap XML. Unless it is moved, it lies under <see cref="SyntheticTrips"/>.</summary>
    public static string Osm(int side, double north = 0)
    {
        var range = Enumerable.Range(0, side).ToList();
        int Id(int row, int column) => 1 + (row * side) + column;
        string Way(int id, IEnumerable<int> nodes) =>
            $"<way id='{id}'>{string.Concat(nodes.Select(node => $"<nd ref='{node}'/>"))}<tag k='highway' v='residential'/></way>";
        var nodes = range.SelectMany(row => range.Select(column =>
            $"<node id='{Id(row, column)}' lat='{north + 40.695 + (0.04 * row / (side - 1)):0.00000}' "
            + $"lon='{-74.005 + (0.03 * column / (side - 1)):0.00000}'/>"));
        var streets = range.Select(row => Way(1 + row, range.Select(column => Id(row, column))));
        var avenues = range.Select(column => Way(1 + side + column, range.Select(row => Id(row, column))));
        return string.Join('\n', ["<?xml version='1.0' encoding='UTF-8'?>", "<osm version='0.6'>", .. nodes, .. streets, .. avenues, "</osm>"]);
    }
}

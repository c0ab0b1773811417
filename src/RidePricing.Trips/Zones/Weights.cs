namespace RidePricing.Trips.Zones;

/// <summary>Chooses among items in proportion to their weights.</summary>
internal sealed class Weights
{
    private readonly double[] _sums;

    public Weights(IEnumerable<double> weights)
    {
        _sums = [.. weights];
        for (var i = 1; i < _sums.Length; i++)
        {
            _sums[i] += _sums[i - 1];
        }
    }

    public double Total => _sums.Length == 0 ? 0 : _sums[^1];

    public int IndexAt(double share)
    {
        var found = _sums.Length == 1 ? 0 : _sums.AsSpan().BinarySearch(share * Total);
        return Math.Min(found < 0 ? ~found : found, _sums.Length - 1);
    }
}

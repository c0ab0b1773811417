using RidePricing.Core;

namespace RidePricing.Markets.MixedFleet;

/// <summary>How far each cell is from unserved requests, and how much nearer to them its attraction brought the AVs.</summary>
internal sealed class Shortage(HexCity city)
{
    public const int MostHops = 12;

    /// <summary>What is left of a vehicle's worth with each hop that it has yet to make.</summary>
    private const double Fading = 0.8;

    private static readonly double[] WorthByHops = [.. Enumerable.Range(0, MostHops + 1).Select(hops => Math.Pow(Fading, Math.Max(0, hops - 1)))];

    private readonly int[] _hops = new int[city.Cells];
    private readonly Queue<int> _frontier = new();

    /// <summary>By cell and move, the AVs that the last split sent, before rounding.</summary>
    private readonly Table<double> _sent = new(city.Cells, HexCity.Moves);

    public int Hops(int cell) => _hops[cell];

    /// <summary>A breadth-first search from all cells with unserved requests at once.</summary>
    public void Locate(ReadOnlySpan<int> unserved)
    {
        Array.Fill(_hops, MostHops);
        for (var cell = 0; cell < city.Cells; cell++)
        {
            if (unserved[cell] > 0)
            {
                _hops[cell] = 0;
                _frontier.Enqueue(cell);
            }
        }

        while (_frontier.TryDequeue(out var cell))
        {
            foreach (var neighbour in city.Destinations(cell))
            {
                if (neighbour != HexCity.NoCell && _hops[neighbour] > _hops[cell] + 1)
                {
                    _hops[neighbour] = _hops[cell] + 1;
                    _frontier.Enqueue(neighbour);
                }
            }
        }
    }

    public void ForgetSplits() => _sent.Clear();

    public void NoteSplit(int cell, int vehicles, ReadOnlySpan<float> shares)
    {
        for (var move = 0; move < HexCity.Moves; move++)
        {
            _sent[cell, move] = vehicles * (double)shares[move];
        }
    }

    /// <summary>The worth of all AVs, less what it would be had this cell drawn none. So a cell gains only what the whole fleet does.</summary>
    public double GainOf(int cell)
    {
        var gain = 0.0;
        foreach (var source in city.Destinations(cell))
        {
            gain += source == HexCity.NoCell ? 0 : GainFrom(source, cell);
        }

        return gain;
    }

    private double GainFrom(int source, int cell)
    {
        double drawn = 0, others = 0, worthOfOthers = 0;
        var destinations = city.Destinations(source);
        for (var move = 0; move < HexCity.Moves; move++)
        {
            var sent = _sent[source, move];
            if (destinations[move] == cell)
            {
                drawn = sent;
            }
            else if (sent > 0)
            {
                others += sent;
                worthOfOthers += sent * Worth(destinations[move]);
            }
        }

        return others > 0 ? drawn * (Worth(cell) - (worthOfOthers / others)) : 0;
    }

    private double Worth(int cell) => WorthByHops[_hops[cell]];
}

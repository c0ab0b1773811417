namespace RidePricing.Markets.MixedFleet;

/// <summary>
/// The min-cost flow of spare vehicles to the cells that lack them, where every hop costs the same. It finds all the
/// shortest augmenting paths of one length at a time.
/// </summary>
internal sealed class Rebalancing(HexCity city)
{
    private const int Unreached = int.MaxValue;
    private readonly int[] _distance = new int[city.Cells];
    private readonly bool[] _isQueued = new bool[city.Cells], _isVisited = new bool[city.Cells];
    private readonly Queue<int> _queue = [];

    /// <summary>By cell and move, the vehicles sent that way.</summary>
    public int[] Flow { get; } = new int[city.Cells * HexCity.Moves];

    /// <param name="surplus">Per cell, spare vehicles, or below zero the lack of them. It is left with what could not be evened out.</param>
    /// <param name="mostHops">What a vehicle at a lacking cell is worth, in hops.</param>
    public void Solve(int[] surplus, int mostHops)
    {
        Array.Clear(Flow);
        while (NearestLack(surplus) is var length && length <= mostHops)
        {
            for (var isMoving = true; isMoving;)
            {
                isMoving = false;
                Array.Clear(_isVisited);
                for (var cell = 0; cell < city.Cells; cell++)
                {
                    if (surplus[cell] > 0 && _distance[cell] == 0 && Push(cell, surplus[cell], surplus, length) is > 0 and var sent)
                    {
                        (surplus[cell], isMoving) = (surplus[cell] - sent, true);
                    }
                }
            }
        }
    }

    /// <summary>Where the flow against a move is kept.</summary>
    private static int Against(int to, int move) => (to * HexCity.Moves) + 1 + ((move + 2) % (HexCity.Moves - 1));

    /// <summary>Bellman–Ford from all the spare vehicles. Undoing a hop gains what the hop cost.</summary>
    private int NearestLack(int[] surplus)
    {
        for (var cell = 0; cell < city.Cells; cell++)
        {
            _distance[cell] = (_isQueued[cell] = surplus[cell] > 0) ? 0 : Unreached;
            if (_isQueued[cell])
            {
                _queue.Enqueue(cell);
            }
        }

        while (_queue.TryDequeue(out var cell))
        {
            _isQueued[cell] = false;
            for (var move = 1; move < HexCity.Moves; move++)
            {
                var to = city.Destinations(cell)[move];
                if (to != HexCity.NoCell && _distance[cell] + Cost(to, move) < _distance[to])
                {
                    _distance[to] = _distance[cell] + Cost(to, move);
                    if (!_isQueued[to])
                    {
                        _isQueued[to] = true;
                        _queue.Enqueue(to);
                    }
                }
            }
        }

        return _distance.Where((_, cell) => surplus[cell] < 0).DefaultIfEmpty(Unreached).Min();
    }

    private int Cost(int to, int move) => Flow[Against(to, move)] > 0 ? -1 : 1;

    private int Push(int cell, int offered, int[] surplus, int length)
    {
        _isVisited[cell] = true;
        var sent = surplus[cell] < 0 && _distance[cell] == length ? Math.Min(offered, -surplus[cell]) : 0;
        surplus[cell] += sent;
        for (var move = 1; move < HexCity.Moves && sent < offered; move++)
        {
            var to = city.Destinations(cell)[move];
            if (to != HexCity.NoCell && !_isVisited[to] && _distance[to] == _distance[cell] + Cost(to, move))
            {
                var undoable = Flow[Against(to, move)];
                var pushed = Push(to, undoable > 0 ? Math.Min(undoable, offered - sent) : offered - sent, surplus, length);
                Flow[undoable > 0 ? Against(to, move) : (cell * HexCity.Moves) + move] += undoable > 0 ? -pushed : pushed;
                sent += pushed;
            }
        }

        return sent;
    }
}

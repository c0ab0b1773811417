namespace RidePricing.Cities.Routing;

/// <summary>
/// The fewest vertices whose removal parts two sets, by finding as many paths between them as share no vertex (Menger).
/// A search enters a vertex and leaves it in two steps, since only one path may lead through.
/// </summary>
internal sealed class VertexCut(int[][] neighbours)
{
    private const int Unused = -1, Outside = -2;

    /// <summary>Per vertex, the one before it on its path.</summary>
    private readonly int[] _before = new int[neighbours.Length];
    private readonly bool[] _isSink = new bool[neighbours.Length];

    /// <summary>Per entrance and exit: the step from which the search came, and the source that it began at.</summary>
    private readonly int[] _cameFrom = new int[2 * neighbours.Length], _origin = new int[2 * neighbours.Length];
    private readonly int[] _queue = new int[2 * neighbours.Length];
    private readonly bool[] _isSpent = new bool[2 * neighbours.Length];
    private int _queued;

    /// <summary>Null when no cut has fewer vertices than <paramref name="toBeat"/>.</summary>
    public int[]? Between(ReadOnlySpan<int> sources, ReadOnlySpan<int> sinks, int toBeat)
    {
        Array.Fill(_before, Unused);
        Array.Clear(_isSink);
        foreach (var sink in sinks)
        {
            _isSink[sink] = true;
        }

        for (int paths = 0, added = 1; added > 0; paths += added)
        {
            if (paths >= toBeat)
            {
                return null;
            }

            added = AddPaths(sources);
        }

        return [.. Enumerable.Range(0, neighbours.Length).Where(vertex => _cameFrom[Entrance(vertex)] != Unused && _cameFrom[Exit(vertex)] == Unused)];
    }

    private static int Entrance(int vertex) => 2 * vertex;

    private static int Exit(int vertex) => (2 * vertex) + 1;

    /// <summary>One search from all sources. Its trees share no step, so each may add a path.</summary>
    private int AddPaths(ReadOnlySpan<int> sources)
    {
        Array.Fill(_cameFrom, Unused);
        Array.Clear(_isSpent);
        _queued = 0;
        foreach (var source in sources)
        {
            Reach(Entrance(source), Outside);
        }

        var added = 0;
        for (var next = 0; next < _queued; next++)
        {
            var step = _queue[next];
            var vertex = step / 2;
            if (_isSpent[_origin[step]])
            {
                continue;
            }

            if (step == Entrance(vertex))
            {
                // A vertex that carries a path is full; the search can only send that path elsewhere.
                if (_before[vertex] != Outside)
                {
                    Reach(Exit(_before[vertex] == Unused ? vertex : _before[vertex]), step);
                }
            }
            else if (_isSink[vertex])
            {
                Reroute(step);
                _isSpent[_origin[step]] = true;
                added++;
            }
            else
            {
                Leave(vertex);
            }
        }

        return added;
    }

    private void Leave(int vertex)
    {
        if (_before[vertex] != Unused)
        {
            Reach(Entrance(vertex), Exit(vertex));
        }

        foreach (var neighbour in neighbours[vertex])
        {
            Reach(Entrance(neighbour), Exit(vertex));
        }
    }

    private void Reach(int step, int from)
    {
        if (_cameFrom[step] == Unused)
        {
            (_cameFrom[step], _origin[step]) = (from, from == Outside ? step : _origin[from]);
            _queue[_queued++] = step;
        }
    }

    private void Reroute(int last)
    {
        for (var step = last; step != Outside; step = _cameFrom[step])
        {
            var (vertex, from) = (step / 2, _cameFrom[step]);
            if (step == Entrance(vertex))
            {
                _before[vertex] = from == Outside ? Outside : from == Exit(vertex) ? Unused : from / 2;
            }
        }
    }
}

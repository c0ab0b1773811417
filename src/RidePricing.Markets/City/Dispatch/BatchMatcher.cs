using RidePricing.Cities.Routing;
using RidePricing.Markets.City.Vehicles;

namespace RidePricing.Markets.City.Dispatch;

/// <summary>An order that waits for a vehicle.</summary>
/// <param name="Platform">Whose vehicles may take it.</param>
/// <param name="Node">Where its rider is.</param>
/// <param name="LatestMs">When the rider gives up.</param>
/// <param name="Margin">The price less the cost of the ride itself.</param>
internal readonly record struct Waiting(int Platform, int Node, int LatestMs, double Margin);

/// <summary>
/// Gives waiting orders one vehicle each, for the highest sum of margins less the cost of the pickups. It is the Hungarian method by
/// shortest augmenting paths, and exact; but an order looks further afield only while a vehicle there could still be on such a path.
/// </summary>
internal sealed class BatchMatcher(Fleet fleet, double costPerKm, double costPerMs)
{
    private const int None = -1;

    private readonly Column[] _columns = new Column[fleet.Count];
    private readonly List<Candidate> _candidates = [];
    private readonly List<int> _settled = [];

    /// <summary>Vehicles to be settled, and the complements of orders that are to look further.</summary>
    private readonly PriorityQueue<int, double> _open = new();

    private Row[] _rows = [];
    private Speeds _speeds = null!;
    private int _batch, _search, _orders;

    /// <summary>The cheapest end of a path so far: a free vehicle's candidate, or else an order that goes without.</summary>
    private (double Distance, int Order, int Candidate) _end;

    /// <summary>The cost of a pickup: its kilometres, and the time until it.</summary>
    public double CostOf(Pickup pickup) => (costPerKm * pickup.Km) + (costPerMs * (pickup.AtMs - fleet.NowMs));

    /// <summary>After <see cref="Match"/>, the vehicle that an order was given, if any.</summary>
    public Pickup PickupOf(int order) => _rows[order].Matched == None ? Pickup.None : _candidates[_rows[order].Matched].Pickup;

    public void Match(ReadOnlySpan<Waiting> orders, Speeds speeds)
    {
        (_speeds, _batch, _orders) = (speeds, _batch + 1, orders.Length);
        _candidates.Clear();
        if (_rows.Length < orders.Length)
        {
            _rows = new Row[2 * orders.Length];
        }

        for (var order = 0; order < orders.Length; order++)
        {
            _rows[order] = new() { Order = orders[order], Around = speeds.Table.Surroundings.Of(orders[order].Node), Newest = None, Matched = None };
            StepOut(ref _rows[order]);
            FindCheapestPath(order);
            Augment();
        }
    }

    private void FindCheapestPath(int root)
    {
        (_search, _end) = (_search + 1, (double.PositiveInfinity, None, None));
        _open.Clear();
        _settled.Clear();
        Reach(root, 0);
        while (_open.TryDequeue(out var item, out var distance) && distance < _end.Distance)
        {
            if (item < 0)
            {
                LookFurther(~item);
            }
            else if (_columns[item] is { IsSettled: false } column)
            {
                _columns[item].IsSettled = true;
                _settled.Add(item);
                Reach(column.Owner, distance - _candidates[_rows[column.Owner].Matched].Cost - column.Price);
            }
        }
    }

    /// <summary>Lets the path go on from an order. The offset is its distance less what its present vehicle costs it.</summary>
    private void Reach(int order, double offset)
    {
        ref var row = ref _rows[order];
        row.Offset = offset;
        if (offset + row.Order.Margin < _end.Distance)
        {
            _end = (offset + row.Order.Margin, order, None);
        }

        for (var candidate = row.Newest; candidate != None; candidate = _candidates[candidate].Older)
        {
            Relax(candidate);
        }

        _open.Enqueue(~order, offset + row.Bound);
    }

    /// <summary>Takes in the vehicles of the nodes further out, until something else is more promising.</summary>
    private void LookFurther(int order)
    {
        ref var row = ref _rows[order];
        do
        {
            var approach = row.Around.Current;
            var queue = fleet.QueueOf(row.Order.Platform, approach.Node);
            if (fleet.Queues.Top(queue) != NodeQueues.Empty)
            {
                AddCandidates(order, fleet.Queues.Backwards(queue), approach);
            }

            StepOut(ref row);
        }
        while (row.Offset + row.Bound < (_open.TryPeek(out _, out var next) ? Math.Min(next, _end.Distance) : _end.Distance));

        _open.Enqueue(~order, row.Offset + row.Bound);
    }

    private void StepOut(ref Row row)
    {
        var isInTime = row.Around.MoveNext() && fleet.NowMs + _speeds.Ms(row.Around.Current) <= row.Order.LatestMs;
        row.Bound = isInTime ? (costPerKm * _speeds.ConstantKm * (1 - 1e-6)) + (costPerMs * _speeds.Ms(row.Around.Current)) : double.PositiveInfinity;
    }

    /// <summary>Of the vehicles at one node the earlier is never the worse, so an order needs no more of them than there are orders.</summary>
    private void AddCandidates(int order, ReadOnlySpan<long> backwards, Approach approach)
    {
        ref var row = ref _rows[order];
        var (driveMs, km) = (_speeds.Ms(approach), (float)_speeds.Km(approach));
        for (var place = 1; place <= Math.Min(backwards.Length, _orders); place++)
        {
            var key = backwards[^place];
            var pickup = new Pickup(NodeQueues.VehicleOf(key), Math.Max(fleet.NowMs, NodeQueues.TimeOf(key)) + driveMs, driveMs, km);
            if (pickup.AtMs > row.Order.LatestMs)
            {
                return;
            }

            _candidates.Add(new(order, pickup, CostOf(pickup), row.Newest));
            Relax(row.Newest = _candidates.Count - 1);
        }
    }

    private void Relax(int index)
    {
        var candidate = _candidates[index];
        ref var column = ref _columns[candidate.Pickup.Vehicle];
        var isFree = column.Batch != _batch;
        var distance = _rows[candidate.Order].Offset + candidate.Cost + (isFree ? 0 : column.Price);
        if (distance >= _end.Distance)
        {
            return;
        }

        if (isFree)
        {
            _end = (distance, candidate.Order, index);
        }
        else if (column.Search != _search || (!column.IsSettled && distance < column.Distance))
        {
            (column.Search, column.IsSettled, column.Distance, column.ReachedBy) = (_search, false, distance, index);
            _open.Enqueue(candidate.Pickup.Vehicle, distance);
        }
    }

    /// <summary>Raises the prices of the vehicles that were fought over, and passes each vehicle on the path to the order before.</summary>
    private void Augment()
    {
        foreach (var vehicle in _settled)
        {
            _columns[vehicle].Price += _end.Distance - _columns[vehicle].Distance;
        }

        var (_, order, candidate) = _end;
        if (candidate != None)
        {
            _columns[_candidates[candidate].Pickup.Vehicle] = new() { Batch = _batch };
        }

        while (true)
        {
            var given = _rows[order].Matched;
            _rows[order].Matched = candidate;
            if (candidate != None)
            {
                _columns[_candidates[candidate].Pickup.Vehicle].Owner = order;
            }

            if (given == None)
            {
                return;
            }

            candidate = _columns[_candidates[given].Pickup.Vehicle].ReachedBy;
            order = _candidates[candidate].Order;
        }
    }

    /// <summary>A vehicle that an order has seen, in a list that runs to the one that it saw before.</summary>
    private readonly record struct Candidate(int Order, Pickup Pickup, double Cost, int Older);

    private struct Row
    {
        public Waiting Order;
        public Surroundings.Enumerator Around;
        public int Newest, Matched;

        /// <summary>No vehicle that the order has yet to see costs less than the bound.</summary>
        public double Bound, Offset;
    }

    /// <summary>A vehicle, which has an owner only if its batch is the present one.</summary>
    private struct Column
    {
        public int Batch, Search, Owner, ReachedBy;
        public double Price, Distance;
        public bool IsSettled;
    }
}

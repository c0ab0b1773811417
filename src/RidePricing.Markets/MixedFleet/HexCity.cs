using System.Numerics;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;

namespace RidePricing.Markets.MixedFleet;

/// <summary>A trip that requests are resampled from.</summary>
/// <param name="Step">When it is requested.</param>
/// <param name="From">The cell of its pickup.</param>
/// <param name="To">The cell of its drop-off.</param>
/// <param name="Steps">Its duration, rounded to the nearest step and at least one.</param>
/// <param name="Fare">What the rider pays.</param>
/// <param name="Km">Its Manhattan distance.</param>
/// <param name="SecondsToMatching">From the request to the end of its step, when it is first matched.</param>
internal readonly record struct Request(short Step, short From, short To, short Steps, float Fare, float Km, short SecondsToMatching = 0);

/// <summary>The cells, who borders whom, and the trips between them.</summary>
internal sealed class HexCity
{
    /// <summary>Staying, then the six sides.</summary>
    public const int Moves = 1 + Hexagon.Sides;
    public const int NoCell = HexagonCells.None;

    private static readonly Lock SyntheticLock = new();
    private static (Layout Layout, HexCity City)? _lastSynthetic;

    private readonly Layout _layout;
    private readonly HexagonCells _cells;
    private readonly int[] _destinations;

    public HexCity(MixedFleetScenario scenario, TripPool<LocalTrip> trips)
    {
        _layout = Layout.Of(scenario);
        _cells = HexagonCells.Busiest(trips.Training, scenario.CellEdgeKm, scenario.Cells);
        _destinations = [.. Hexagons.SelectMany(cell => Enumerable.Range(0, Hexagon.Sides).Select(cell.Neighbour).Prepend(cell)).Select(_cells.NumberOf)];
        Trips = new(InOrderOfService(trips.Training), InOrderOfService(trips.Evaluation));
        DroppedTrips = trips.Training.Length + trips.Evaluation.Length - Trips.Training.Length - Trips.Evaluation.Length;
        DemandShare = new(scenario.Steps, Cells);
        Array.ForEach(Trips.Training, trip => DemandShare[trip.Step, trip.From] += 1f / Trips.Training.Length);
        MeanFare = Trips.Training.Select(trip => (double)trip.Fare).DefaultIfEmpty().Average();

        Request[] InOrderOfService(LocalTrip[] side) =>
        [
            .. from trip in side
               let ends = _cells.EndsOf(trip)
               where ends is not null
               orderby trip.Second, trip.Fare descending
               select new Request(
                   (short)(trip.Second / (60 * scenario.StepMinutes)), (short)ends.Value.From, (short)ends.Value.To,
                   (short)Math.Clamp(Math.Round(trip.DurationSeconds / (60.0 * scenario.StepMinutes), MidpointRounding.AwayFromZero), 1, 1440),
                   trip.Fare, Vector2.Sum(Vector2.Abs(trip.Dropoff - trip.Pickup)),
                   (short)((60 * scenario.StepMinutes) - (trip.Second % (60 * scenario.StepMinutes)))),
        ];
    }

    public IReadOnlyList<Hexagon> Hexagons => _cells.All;

    public int Cells => Hexagons.Count;

    /// <summary>First come, first served; at the same second, the higher fare first.</summary>
    public TripPool<Request> Trips { get; }

    /// <summary>The trips of the window that have an end outside the cells.</summary>
    public int DroppedTrips { get; }

    /// <summary>By step and cell, the share of the training trips that start there.</summary>
    public Table<float> DemandShare { get; }

    public double MeanFare { get; }

    public static HexCity Of(MixedFleetScenario scenario, TripSet? trips)
    {
        var layout = Layout.Of(scenario);
        if (trips is not null)
        {
            return trips.Derive(layout, () => new HexCity(scenario, WindowTrips.Of(trips, scenario.Window, preferWeekdays: true)));
        }

        // The runs of an experiment nearly always share one city, which takes longer to make than an episode to play.
        lock (SyntheticLock)
        {
            _lastSynthetic = _lastSynthetic?.Layout == layout ? _lastSynthetic : (layout, new HexCity(scenario, SyntheticTrips.Draw(scenario.Window.LengthSeconds)));
            return _lastSynthetic.Value.City;
        }
    }

    /// <summary>Where each move from a cell leads; <see cref="NoCell"/> for a move that is impossible.</summary>
    public ReadOnlySpan<int> Destinations(int cell) => _destinations.AsSpan(cell * Moves, Moves);

    /// <summary>Resamples the trips, already in order: running sums of exponential gaps are sorted uniform draws.</summary>
    public void Draw(Episode episode, RandomSource random, Span<double> scratch, Span<Request> requests)
    {
        var side = Trips.For(episode);
        var total = 0.0;
        foreach (ref var position in scratch)
        {
            position = total -= MathF.Log((float)(1 - random.NextDouble()));
        }

        var scale = side.Length / (total - Math.Log(1 - random.NextDouble()));
        for (var request = 0; request < requests.Length; request++)
        {
            requests[request] = side[Math.Min(side.Length - 1, (int)(scratch[request] * scale))];
        }
    }

    public MapFrames ToMap(int steps) => new([.. Enumerable.Range(0, steps).Select(step => _layout.Window.ClockAt(60 * step * _layout.StepMinutes))])
    {
        Shape = PlaceShape.Hexagon,
        PlaceSize = new((float)_layout.EdgeKm),
        Places = [.. _cells.Centres],
    };

    /// <summary>The settings that a city depends on.</summary>
    private sealed record Layout(int Cells, double EdgeKm, TimeWindow Window, int StepMinutes)
    {
        public static Layout Of(MixedFleetScenario scenario) => new(scenario.Cells, scenario.CellEdgeKm, scenario.Window, scenario.StepMinutes);
    }
}

using System.Numerics.Tensors;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning.Published;

namespace RidePricing.Markets.MixedFleet;

/// <summary>The paper's two replay buffers, and its states and observations as the networks take them.</summary>
internal sealed class PublishedReplay(MixedFleetScenario scenario, TwoSidedSettings settings, HexCity city)
{
    /// <summary>The operator's batch holds cells of this many stored steps, whose city-wide inputs then pass the first layer once each.</summary>
    private const int StepsPerBatch = 32;

    private readonly Experience[] _episodes = [.. Enumerable.Range(0, settings.Published.ReplayEpisodes).Select(_ => new Experience(scenario, city.Cells))];

    /// <summary>By slot, the mean DS of the stored episodes, which stands in for the expectation over ā.</summary>
    private readonly Table<float> _usualRatios = new(scenario.Steps, city.Cells);
    private int _stored;

    /// <summary>Equation 19: each cell's idle vehicles by kind, its requests, and the time.</summary>
    public int StateInputs => (city.Cells * (scenario.DriverTypes + 2)) + scenario.Steps;

    /// <summary>A driver sees the time and its own type, besides its cell.</summary>
    public int ObservationInputs => scenario.Steps + scenario.DriverTypes;

    public bool HasDriverSteps => _episodes.Any(episode => episode.DriverSteps.Count > 0);

    /// <summary>Where a training episode is written, over the oldest.</summary>
    public Experience Of(Episode episode) => _episodes[episode.Index % _episodes.Length];

    /// <summary>Lets batches draw on an episode that has been written.</summary>
    public void Admit(Episode episode)
    {
        _stored = Math.Min(episode.Index + 1, _episodes.Length);
        _usualRatios.Clear();
        foreach (var stored in _episodes[.._stored])
        {
            TensorPrimitives.MultiplyAdd(stored.Ratios.Flat, 1f / _stored, _usualRatios.Flat, _usualRatios.Flat);
        }
    }

    /// <summary>What every cell's agent sees in a step.</summary>
    public CellRows States(Experience experience, int step) =>
        States([(experience, step)], [.. Enumerable.Range(0, city.Cells).Select(cell => (long)cell)]);

    /// <summary>What drivers see in a step, by cell and type.</summary>
    public CellRows Observations(int step) => Observations(
        [.. from cell in Enumerable.Range(0, city.Cells) from type in Enumerable.Range(0, scenario.DriverTypes) select new Seen(step, cell, type)]);

    public OperatorBatch SampleOperator(int rows, RandomSource random)
    {
        var groups = Math.Min(rows, StepsPerBatch);
        (Experience Episode, int Step)[] steps = [.. Enumerable.Range(0, groups).Select(_ => (_episodes[random.Next(_stored)], random.Next(scenario.Steps - 1)))];
        (Experience Episode, int Step, int Cell)[] tuples =
            [.. from at in steps from row in Enumerable.Range(0, rows / groups) select (at.Episode, at.Step, random.Next(city.Cells))];
        long[] cells = [.. tuples.Select(tuple => (long)tuple.Cell)];
        return new(
            State: States(steps, cells),
            Moves: [.. tuples.Select(tuple => (long)tuple.Episode.Moves[tuple.Step, tuple.Cell])],
            Levels: [.. tuples.Select(tuple => (long)tuple.Episode.Levels[tuple.Step, tuple.Cell])],
            Rewards: [.. tuples.Select(tuple => tuple.Episode.Rewards[tuple.Step + 1])],
            Discounts: [.. tuples.Select(tuple => Discount(tuple.Step, tuple.Step + 1))],
            Next: States([.. steps.Select(at => (at.Episode, at.Step + 1))], cells));
    }

    public DriverBatch SampleDrivers(int rows, RandomSource random)
    {
        var total = _episodes.Sum(episode => episode.DriverSteps.Count);
        (Experience Episode, DriverStep Step)[] tuples = [.. Enumerable.Range(0, rows).Select(_ => DriverStepAt(random.Next(total)))];
        Seen[] seen = [.. tuples.Select(tuple => new Seen(tuple.Step.Step, tuple.Step.Cell, tuple.Step.Type))];

        // A tuple that ends the episode has the discount 0, so any step will do as its next.
        Seen[] next = [.. tuples.Select(tuple => new Seen(Math.Min((int)tuple.Step.NextStep, scenario.Steps - 2), tuple.Step.NextCell, tuple.Step.Type))];
        return new(
            Observation: Observations(seen),
            AsMet: Observations(seen, row => tuples[row].Episode.Ratios),
            AsUsual: Observations(seen, _ => _usualRatios),
            Moves: [.. tuples.Select(tuple => (long)tuple.Step.Move)],
            Rewards: [.. tuples.Select(tuple => tuple.Step.Reward)],
            Discounts: [.. tuples.Select(tuple => Discount(tuple.Step.Step, tuple.Step.NextStep))],
            NextAsUsual: Observations(next, _ => _usualRatios));
    }

    public void Persist(Checkpoint checkpoint, string name)
    {
        foreach (var (index, episode) in _episodes.Index())
        {
            episode.Persist(checkpoint, $"{name}/{index}");
        }
    }

    private float Discount(int step, int nextStep) => nextStep >= scenario.Steps - 1 ? 0 : (float)Math.Pow(settings.Discount, nextStep - step);

    private (Experience, DriverStep) DriverStepAt(int index)
    {
        var episode = 0;
        while (index >= _episodes[episode].DriverSteps.Count)
        {
            index -= _episodes[episode++].DriverSteps.Count;
        }

        return (_episodes[episode], _episodes[episode].DriverSteps[index]);
    }

    private CellRows States((Experience Episode, int Step)[] steps, long[] cells)
    {
        var (inputs, counts) = (new float[steps.Length * StateInputs], city.Cells * (scenario.DriverTypes + 1));
        foreach (var (group, (episode, step)) in steps.Index())
        {
            var state = inputs.AsSpan(group * StateInputs, StateInputs);
            for (var index = 0; index < counts + city.Cells; index++)
            {
                state[index] = Side.Squash(index < counts ? episode.Idle[(step * counts) + index] : episode.Requests[(step * city.Cells) + index - counts]);
            }

            state[counts + city.Cells + step] = 1;
        }

        return new(inputs, cells);
    }

    /// <summary>With <paramref name="ratiosOf"/> a row is for the critic, and ends in ā: the DS of the next matching where each move leads.</summary>
    private CellRows Observations(Seen[] rows, Func<int, Table<float>>? ratiosOf = null)
    {
        var width = ObservationInputs + (ratiosOf is null ? 0 : HexCity.Moves);
        var inputs = new float[rows.Length * width];
        foreach (var (index, (step, cell, type)) in rows.Index())
        {
            var row = inputs.AsSpan(index * width, width);
            (row[step], row[scenario.Steps + type]) = (1, 1);
            for (var move = 0; ratiosOf is not null && move < HexCity.Moves; move++)
            {
                var to = city.Destinations(cell)[move];
                row[ObservationInputs + move] = to == HexCity.NoCell ? 0 : ratiosOf(index)[step + 1, to];
            }
        }

        return new(inputs, [.. rows.Select(row => (long)row.Cell)]);
    }

    private readonly record struct Seen(int Step, int Cell, int Type);
}

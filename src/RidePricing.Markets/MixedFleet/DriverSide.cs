using RidePricing.Core.Contracts;
using RidePricing.Learning;

namespace RidePricing.Markets.MixedFleet;

/// <summary>All drivers share a policy over cell, time and type, and a mean-field critic that also sees the DS that they meet at the destination.</summary>
internal sealed class DriverSide : Side
{
    public DriverSide(MixedFleetScenario scenario, TwoSidedSettings settings, HexCity city, float moveCost, RunContext run)
        : base(scenario, settings, city, moveCost)
    {
        FactoredNetwork Network(string name, int outputs) =>
            new(1, scenario.Steps + 1, city.Cells + scenario.DriverTypes + 1, [.. settings.DriverHidden, outputs], run.Random(name), run.Device, outputScale: 0.01);
        (Actors, Critic, TargetCritic) = ([Network("driver actor", HexCity.Moves)], Network("driver critic", 1), Network("driver critic", 1));
    }

    protected override Range OwnKinds => ..Scenario.DriverTypes;

    protected override int SharedInputs => Scenario.Steps + 1;

    protected override int FeaturesPerRow => 3;

    protected override FactoredNetwork[] Actors { get; }

    protected override FactoredNetwork Critic { get; }

    protected override FactoredNetwork TargetCritic { get; }

    /// <summary>Writes the chances of each cell's and type's moves, by cell, kind and move.</summary>
    public void Decide(EpisodeLog log, int step, Span<float> chances)
    {
        var logits = Actors[0].Forward(WholeStep(log, step, forCritic: false));
        for (var row = 0; row < City.Cells * Scenario.DriverTypes; row++)
        {
            var (cell, type) = Math.DivRem(row, Scenario.DriverTypes);
            MoveChances(cell, logits[(row * HexCity.Moves)..], chances.Slice(((cell * Kinds) + type) * HexCity.Moves, HexCity.Moves));
        }
    }

    protected override void DescribeStep(EpisodeLog log, int step, Span<float> shared)
    {
        shared.Clear();
        (shared[step], shared[^1]) = (1, (4f * step / Scenario.Steps) - 2);
    }

    protected override void DescribeRow(Row row, bool forCritic, Span<Feature> features)
    {
        var next = ((row.Step + 1) * City.Cells) + row.Cell;
        var ratio = forCritic ? Math.Min(2, row.Log.Requests[next] / (row.Log.Vehicles[next] + 1f)) : 0;
        (features[0], features[1], features[2]) = (new(row.Cell), new(City.Cells + row.Kind, 0.2f), new(City.Cells + Scenario.DriverTypes, ratio));
    }

    protected override void ActorGradient(int actor, Row row, ReadOnlySpan<float> logits, Span<float> gradient) => RelocationGradient(row, logits, gradient);
}

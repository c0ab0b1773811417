using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Experiments.Costs;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Store;
using RidePricing.Markets;
using RidePricing.Markets.Controllers;

namespace RidePricing.Lab.TryOuts;

/// <summary>Plays single episodes for a user who is writing a rule. Nothing is stored.</summary>
internal sealed class TryOutService(
    MarketCatalog catalog, ExperimentLauncher launcher, LabStore store, DataSetStore dataSets, TryOutGate gate, LabOptions options, Caller caller)
{
    private const int Seed = 1;

    /// <summary>Whoever tunes a rule by trying it is training it, so evaluation episodes stay unseen.</summary>
    private static readonly Episode Played = Episode.Training(0);

    /// <summary>Plays a policy, and then the market's baseline, in the scenario and on the trips of an experiment's document.</summary>
    /// <exception cref="InputException">The input has a problem, or the episode passed a limit.</exception>
    public Task<TryOut> TryAsync(MapNode document, MapNode policy, CancellationToken cancellation)
    {
        caller.Demand(Permission.Write);
        List<string> notes = [];

        // As it is written first, so that a range with a fault is refused rather than replaced.
        TryOutFile.Read(document, policy, catalog);
        var mine = TryOutFile.Read(document, TryOutFile.AtMiddle(policy, notes), catalog);
        var baseline = ReadBaseline(document, policy["rivals"], notes);
        return mine.Cells[0].Algorithm is ControllerAlgorithm
            ? gate.RunAsync(stop => Compare(mine, baseline, notes, stop), cancellation)
            : throw new InputException($"Only a controller can be tried, and {mine.Cells[0].Algorithm.Name} is none. Launch it instead.");
    }

    /// <summary>What the signals look like while every control is neutral.</summary>
    /// <exception cref="InputException">As for <see cref="TryAsync"/>.</exception>
    public Task<SignalSurvey> SurveyAsync(MapNode document, CancellationToken cancellation)
    {
        caller.Demand(Permission.Write);
        var baseline = ReadBaseline(document, null, []);
        return gate.RunAsync(Survey, cancellation);

        SignalSurvey Survey(CancellationToken stop)
        {
            var (problem, (cell, run)) = (baseline.Market.Control!, Prepare(baseline, stop));
            using var arena = problem.Open(cell.Scenario, null, run);
            using var onlooker = new Onlooker(new(problem, arena.Units, arena.Ranges, run), null);
            arena.Play(Played, onlooker, new(wantsSeries: false));
            return onlooker.Survey();
        }
    }

    private static IReadOnlyDictionary<string, double> Play(Agent agent)
    {
        var recorder = new Recorder(wantsSeries: false);
        agent.Evaluate(Played, recorder);
        return recorder.Metrics();
    }

    private TryOut Compare(Experiment mine, Experiment baseline, List<string> notes, CancellationToken stop)
    {
        var ((cell, run), (other, _)) = (Prepare(mine, stop), Prepare(baseline, stop));
        var algorithm = (ControllerAlgorithm)cell.Algorithm;
        var arena = algorithm.Problem.Open(cell.Scenario, ((ControllerSettings)cell.Settings).Rivals, run);
        var seat = new Seat(algorithm.Problem, arena.Units, arena.Ranges, run);
        using var controller = algorithm.CreateController(cell.Settings, seat);
        var onlooker = new Onlooker(seat, controller);
        using var agent = new ControllerAgent(arena, onlooker);
        using var baselineAgent = other.Algorithm.Create(other.Scenario, other.Settings, run);
        if (arena.TrainingEpisodes > 0 || controller.TrainingEpisodes > 0)
        {
            notes.Add("Learners play untrained here. A launch trains them.");
        }

        var (ours, theirs) = (Play(agent), Play(baselineAgent));
        var currency = mine.Market.UsesTripFares(cell.Scenario) ? store.CurrencyOf(launcher.ResolveTrips(mine)) : null;
        var rows = mine.Market.In(currency ?? "").Metrics.Except([ControllerAgent.Clipped, ControllerAgent.NotFinite])
            .Select(metric => new TryOutRow(metric, ours.GetValueOrDefault(metric.Name, double.NaN), theirs.GetValueOrDefault(metric.Name, double.NaN)))
            .Where(row => !double.IsNaN(row.Policy));
        return new(other.Policy, [.. rows], onlooker.Rows * arena.Ranges.Count, controller.Clipped, controller.NotFinite, onlooker.Survey(), notes);
    }

    private Experiment ReadBaseline(MapNode document, Node? rivals, List<string> notes)
    {
        var problem = catalog.Find(document.Text("market")?.ToLowerInvariant())?.Control ?? throw new InputException("Choose a market that takes controllers.");
        var policy = TryOutFile.Policy(problem.Baseline);
        try
        {
            return TryOutFile.Read(document, rivals is null ? policy : policy.With("rivals", rivals), catalog);
        }
        catch (InputException) when (rivals is not null)
        {
            notes.Add("The baseline cannot face these rivals, so it plays against its usual ones.");
            return TryOutFile.Read(document, policy, catalog);
        }
    }

    private (Cell Cell, RunContext Run) Prepare(Experiment experiment, CancellationToken stop)
    {
        var trips = launcher.ResolveTrips(experiment) is { } reference ? dataSets.Load(reference) : null;
        var fitted = experiment.On(trips, null);
        var cell = fitted.Cells[0];
        TryOutFile.RefuseLargeCounts(cell.Scenario);

        // A try plays in the portal's own process, whatever memory its workers have, and has its own limit of time.
        ExperimentCost.Of(fitted, trips, isTrained: true).Within(new(options.RunMegabytes, Hours: null));
        return (cell, new(Seed, trips, Cancellation: stop));
    }
}

using System.Text;
using System.Text.Json.Nodes;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Experiments;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Bundles;
using RidePricing.Learning;
using RidePricing.Markets;
using RidePricing.Markets.Controllers;

namespace RidePricing.App.Pipe;

/// <param name="Policies">The client's own, each as in an experiment file: a name, and any settings of <c>external</c>.</param>
/// <param name="File">An experiment file, or a ready study.</param>
/// <param name="Text">Or else the experiment itself.</param>
/// <param name="Set">As <c>run --set</c>.</param>
/// <param name="Flags">As for <see cref="PipeStudy.Load"/>.</param>
/// <param name="Jobs">How many runs go at once.</param>
internal sealed record EvaluationRequest(
    IReadOnlyList<JsonObject> Policies, string? File = null, string? Text = null, IReadOnlyList<string>? Set = null,
    IReadOnlyList<string>? Flags = null, int? Jobs = null);

/// <summary>Runs a whole experiment as <c>run</c> does, with a client that answers for its <c>external</c> policies.</summary>
internal sealed class EvaluationSession(MessagePipe pipe)
{
    /// <summary>The external run under way. They go one at a time.</summary>
    private PlannedRun _run = null!;

    private string _market = "";
    private Player? _lastToSpeak;

    public void Serve(EvaluationRequest request)
    {
        if (request.Jobs < 1)
        {
            throw new InputException($"jobs is {request.Jobs}, but must be 1 or more.");
        }

        var catalog = MarketCatalog.BuiltIn.WithExternal((settings, seat) => new Player(this, pipe, settings, seat));
        var (read, text) = ExternalPolicies.Read(request, catalog);
        var (experiment, trips, reference) = PipeStudy.Load(read, request.Flags, request.File);
        var ended = new BatchBundle(experiment, text, reference);
        var batch = new Batch(experiment, trips, TorchRuntime.ChooseDevice(experiment.Header.Device == Experiments.Files.RunDevice.Gpu ? "cuda" : "cpu"))
        {
            OnExternalRun = run => _run = run,
            OnEnded = ended.Add,
            RoadsName = reference?.Roads?.Name ?? "",
            Currency = reference?.Currency,
        };
        var runs = Wording.Count(experiment.Runs.Count, "run");
        (_market, pipe.Status) = (experiment.Market.Name, () => (batch.Stage ?? $"{batch.Ended} of {runs}", batch.Progress));
        var results = batch.Run(request.Jobs ?? Environment.ProcessorCount);

        using var bundle = new MemoryStream();
        BundleFormat.Write(ended.ToBundle(trips), bundle);
        pipe.SendBytes(Tag.Results, Encoding.UTF8.GetBytes(ResultsDocument.Of(results).ToJson()));
        pipe.SendBytes(Tag.Bundle, bundle.GetBuffer().AsSpan(0, (int)bundle.Length));
    }

    private sealed class Player(EvaluationSession session, MessagePipe pipe, ExternalSettings settings, Seat seat) : PipeController(pipe, seat)
    {
        public override bool WantsRewards => settings.Remembers;

        protected override void OnBegin(Episode episode)
        {
            if (session._lastToSpeak != this)
            {
                session._lastToSpeak = this;
                Describe(session._market);
            }

            var cell = session._run.Cell;
            Pipe.Send(Tag.Episode, new { cell.Policy, Cell = cell.Label, Seat.Run.Seed, Episode = episode.Index, Evaluation = !episode.IsTraining });
        }

        protected override void Decide(ReadOnlySpan<double> signals, Span<double> controls)
        {
            Pipe.SendTables(Tag.Step, signals, []);
            try
            {
                Take(Pipe.Receive(), controls);
            }
            catch (InputException error)
            {
                // The batch would put it down to this one run, and go on with a client that is out of step.
                Pipe.Fail(error);
            }
        }
    }
}

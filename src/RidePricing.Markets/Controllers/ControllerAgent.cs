using RidePricing.Core.Contracts;
using RidePricing.Core.Control;

namespace RidePricing.Markets.Controllers;

/// <summary>Trains and evaluates any controller in any market.</summary>
internal sealed class ControllerAgent(Arena arena, Controller controller) : Agent
{
    public static readonly Metric Clipped = new("clippedControls", "Clipped controls", "values", "The controller's values that lay out of range, and were clipped");
    public static readonly Metric NotFinite = new("invalidControls", "Invalid controls", "values",
        "Its values that were not finite, and left their control neutral");

    private bool _isSettled;

    /// <summary>False for a market's own rule, whose results have no counts of clipped and invalid controls.</summary>
    public bool ReportsSlips { get; init; } = true;

    public override int TrainingEpisodes => Math.Max(controller.TrainingEpisodes, arena.TrainingEpisodes);

    public override bool IsDeterministic => arena.IsDeterministic;

    public override int EvaluationDays => arena.EvaluationDays;

    public override void Train(Episode episode, Recorder recorder) => controller.Train(arena, episode, recorder);

    public override void Evaluate(Episode episode, Recorder recorder)
    {
        if (!_isSettled)
        {
            arena.Settle(controller, fromScratch: true);
            _isSettled = true;
        }

        arena.Play(episode, controller, recorder);
        if (ReportsSlips)
        {
            recorder.Add((Clipped, controller.Clipped), (NotFinite, controller.NotFinite));
            WarnOfSlips(recorder);
        }

        controller.Report(recorder);
    }

    public override void PersistPolicy(Checkpoint checkpoint)
    {
        controller.PersistPolicy(checkpoint);
        arena.PersistPolicy(checkpoint);
    }

    public override void PersistTraining(Checkpoint checkpoint)
    {
        controller.PersistTraining(checkpoint);
        arena.PersistTraining(checkpoint);
    }

    protected override void Release()
    {
        controller.Dispose();
        arena.Dispose();
    }

    private void WarnOfSlips(Recorder recorder)
    {
        if (controller.Clipped > 0)
        {
            recorder.Warn("controls-clipped", $"Some values lay outside their control's range, and were clipped. \"{Clipped.Label}\" counts them.");
        }

        if (controller.NotFinite > 0)
        {
            recorder.Warn("controls-invalid", "Some values were not finite, as after a division by zero, and left their control neutral. "
                + $"\"{NotFinite.Label}\" counts them.");
        }
    }
}

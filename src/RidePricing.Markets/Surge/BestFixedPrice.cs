using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Search;
using RidePricing.Markets.Controllers;

namespace RidePricing.Markets.Surge;

/// <summary>One price for all, found by trying every price of a grid on the same training episodes.</summary>
internal sealed class BestFixedPrice(Seat seat, int episodes) : ConstantController(seat, seat.Ranges[0].Min)
{
    private const int GridSteps = 12;
    private readonly GridSearch _profits = new(GridSteps + 1, Better.Higher);

    public override int TrainingEpisodes => episodes;

    public override void Train(Arena arena, Episode episode, Recorder recorder)
    {
        _profits.Score(point =>
        {
            using var part = Seat.Run.Progress.Part(point, GridSteps + 2);
            var trial = new Recorder(wantsSeries: false);
            MoveTo(point);
            arena.Play(episode, this, trial);
            return trial.Metrics()[SurgeBooks.Profit.Name];
        });
        MoveTo(_profits.SmoothBest);
        arena.Play(episode, this, recorder);
    }

    public override void PersistPolicy(Checkpoint checkpoint)
    {
        _profits.Persist(checkpoint, "profits");
        MoveTo(_profits.SmoothBest);
    }

    private void MoveTo(double point) => Value = Seat.Ranges[0].Min + (point / GridSteps * (Seat.Ranges[0].Max - Seat.Ranges[0].Min));
}

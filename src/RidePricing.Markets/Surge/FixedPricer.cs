using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Surge;

/// <summary>One price for all. When none is given, every price of a grid is tried on the same training episodes.</summary>
internal sealed class FixedPricer(SurgeScenario scenario, FixedSettings settings, RunContext run) : Pricer(scenario, run)
{
    private const int GridSteps = 12;
    private readonly GridSearch _profits = new(GridSteps + 1, Better.Higher);
    private double _price;

    public override int TrainingEpisodes => settings.Price is null ? settings.Episodes : 0;

    public override void SetPrices(Board board) => Array.Fill(board.Prices, _price);

    public override void Train(Episode episode, Recorder recorder)
    {
        _profits.Score(point =>
        {
            _price = City.PriceAt((double)point / GridSteps);
            return Play(episode, new Recorder(wantsSeries: false)).TotalProfit;
        });
        Evaluate(episode, recorder);
    }

    public override void Evaluate(Episode episode, Recorder recorder)
    {
        _price = settings.Price is { } given ? Math.Clamp(given * City.MoneyScale, City.MinPrice, City.MaxPrice) : City.PriceAt(_profits.SmoothBest / GridSteps);
        Play(episode, recorder);
    }

    public override void PersistPolicy(Checkpoint checkpoint)
    {
        if (settings.Price is null)
        {
            _profits.Persist(checkpoint, "profits");
        }
    }
}

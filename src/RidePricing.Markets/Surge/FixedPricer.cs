using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Surge;

/// <summary>One price for all. When none is given, every price of a grid is tried on the same training episodes.</summary>
internal sealed class FixedPricer(SurgeScenario scenario, FixedSettings settings, RunContext run) : Pricer(scenario, run)
{
    private const int GridSteps = 12;
    private readonly double[] _profits = new double[GridSteps + 1];
    private double _price;

    public override int TrainingEpisodes => settings.Price is null ? settings.Episodes : 0;

    public override void SetPrices(Board board) => Array.Fill(board.Prices, _price);

    public override void Train(Episode episode, Recorder recorder)
    {
        for (var point = 0; point <= GridSteps; point++)
        {
            _price = City.PriceAt((double)point / GridSteps);
            _profits[point] += Play(episode, new Recorder(wantsSeries: false)).TotalProfit;
        }

        Evaluate(episode, recorder);
    }

    public override void Evaluate(Episode episode, Recorder recorder)
    {
        _price = settings.Price is { } given ? Math.Clamp(given * City.MoneyScale, City.MinPrice, City.MaxPrice) : City.PriceAt(Peak() / GridSteps);
        Play(episode, recorder);
    }

    public override void PersistPolicy(Checkpoint checkpoint)
    {
        if (settings.Price is null)
        {
            checkpoint.Sync("profits", _profits.AsSpan());
        }
    }

    /// <summary>The top of the parabola through the best point of the grid and its neighbours.</summary>
    private double Peak()
    {
        var best = Array.IndexOf(_profits, _profits.Max());
        if (best is 0 or GridSteps)
        {
            return best;
        }

        var (below, above) = (_profits[best] - _profits[best - 1], _profits[best] - _profits[best + 1]);
        return best + ((below - above) / (2 * (below + above)));
    }
}

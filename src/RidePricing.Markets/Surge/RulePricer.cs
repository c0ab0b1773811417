using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Surge;

internal enum PricingRule
{
    Sde,
    Greedy,
    Myopic,
}

/// <summary>The baselines that price from an estimated demand curve. In training they ask random prices and note the answers.</summary>
internal sealed class RulePricer(PricingRule rule, SurgeScenario scenario, RuleSettings settings, RunContext run) : Pricer(scenario, run)
{
    /// <summary>A region's answers to each price are padded with this many of the city's, which steadies the quiet regions.</summary>
    private const double CityAnswers = 30;

    private readonly Answers[] _answers = new Answers[scenario.RegionCount * DemandCurve.Points];
    private readonly int[] _asked = new int[scenario.RegionCount];
    private Mean _pickupKm;
    private DemandCurve[]? _curves;
    private double _basePrice;

    public override int TrainingEpisodes => settings.Episodes;

    public override void Train(Episode episode, Recorder recorder)
    {
        // Profit at random prices says nothing of the rule, so it is kept out of the learning curves.
        var probing = new Recorder(wantsSeries: false);
        Play(episode, probing);
        _pickupKm.Add(probing.Metrics()[SurgeBooks.PickupKm.Name]);
    }

    public override void SetPrices(Board board)
    {
        for (var region = 0; region < board.Prices.Length; region++)
        {
            board.Prices[region] = Episode.IsTraining
                ? City.PriceAt((double)(_asked[region] = Random.Next(DemandCurve.Points)) / DemandCurve.PriceSteps)
                : PriceFor((_curves ??= Estimate())[region], board.Idle[region], board.Requests[region]);
        }
    }

    public override void SeeAnswer(int region, double distanceKm, bool isAccepted)
    {
        ref var answers = ref _answers[(region * DemandCurve.Points) + _asked[region]];
        answers = new(answers.Asked + 1, answers.Accepted + (isAccepted ? 1 : 0), answers.AcceptedKm + (isAccepted ? distanceKm : 0));
    }

    public override void PersistPolicy(Checkpoint checkpoint)
    {
        checkpoint.Sync("answers", _answers.AsSpan());
        checkpoint.Sync("pickupKm", ref _pickupKm);
    }

    private double PriceFor(DemandCurve curve, int vehicles, int requests) => rule switch
    {
        not PricingRule.Myopic when vehicles >= requests => _basePrice,

        // As printed in the paper, this surge fades as the shortage grows.
        PricingRule.Sde => Math.Min(City.MaxPrice, _basePrice * (1 + (2 * Math.Exp(vehicles - requests)))),
        _ => curve.BestPrice(vehicles, requests),
    };

    private DemandCurve[] Estimate()
    {
        double[] prices = [.. Enumerable.Range(0, DemandCurve.Points).Select(point => City.PriceAt((double)point / DemandCurve.PriceSteps))];
        DemandCurve Curve(IEnumerable<Answers> answers) =>
            new(prices, [.. answers], City.MeanCostPerKm, double.IsNaN(_pickupKm.Value) ? 0 : _pickupKm.Value);
        static Answers Pad(Answers own, Answers other, double weight) =>
            new(own.Asked + (weight * other.Asked), own.Accepted + (weight * other.Accepted), own.AcceptedKm + (weight * other.AcceptedKm));

        var regions = _answers.Chunk(DemandCurve.Points).ToList();
        Answers[] whole = [.. prices.Select((_, point) => regions.Aggregate(default(Answers), (sum, region) => Pad(sum, region[point], 1)))];
        _basePrice = Curve(whole).BasePrice;
        return [.. regions.Select(region => Curve(region.Zip(whole, (own, all) => Pad(own, all, CityAnswers / Math.Max(CityAnswers, all.Asked)))))];
    }
}

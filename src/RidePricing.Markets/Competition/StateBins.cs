namespace RidePricing.Markets.Competition;

/// <summary>Numbers the rows of a table over the state (ϖ, q, θ).</summary>
internal sealed class StateBins(CompetitionScenario scenario, QLearningSettings settings)
{
    private readonly double _lowestQuality = new PricingGame(scenario).Quality(Fleet.PickupSeconds(Fleet.MaxDistance));
    private readonly double _highestQuality = new PricingGame(scenario).Quality(Fleet.PickupSeconds(0));

    public int Count { get; } = settings.CompetitivenessBins * settings.QualityBins * Auction.Loads.Length;

    public int Of(PricingState state)
    {
        static int Bin(double share, int bins) => Math.Clamp((int)(share * bins), 0, bins - 1);
        var competitiveness = Bin(state.Competitiveness, settings.CompetitivenessBins);
        var quality = Bin((state.Quality - _lowestQuality) / (_highestQuality - _lowestQuality), settings.QualityBins);
        return (((state.LoadLevel * settings.CompetitivenessBins) + competitiveness) * settings.QualityBins) + quality;
    }
}

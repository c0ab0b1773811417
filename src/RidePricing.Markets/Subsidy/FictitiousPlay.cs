namespace RidePricing.Markets.Subsidy;

/// <summary>Finds the drivers' mean-field equilibrium under a day's subsidies: the policy becomes a weighted average of best responses to itself.</summary>
internal sealed class FictitiousPlay(Town town, CancellationToken cancellation = default)
{
    private const double Tolerance = 2e-5;
    private const int MaxRounds = 1500;
    private const int CheckEvery = 25;

    private readonly MeanFieldFlow _flow = new(town);
    private readonly Valuation _valuation = new(town);

    /// <summary>Starts afresh, so that the result depends on the subsidies alone. The day is left played under the equilibrium.</summary>
    public void Solve(Day day)
    {
        day.Stay();
        _flow.Play(day);
        for (var round = 0; round < MaxRounds && _valuation.Exploitability(day) > Tolerance; round += CheckEvery)
        {
            Refine(day, round, CheckEvery);
        }
    }

    /// <summary>Lets the day's policy respond for a few rounds to subsidies that have changed, and plays the day.</summary>
    public void Adapt(Day day, int rounds)
    {
        // Steps as small as after this many rounds keep what the policy already knows.
        const int RoundsBefore = 8;
        _flow.Play(day);
        Refine(day, RoundsBefore, rounds);
    }

    private void Refine(Day day, int firstRound, int rounds)
    {
        for (var round = firstRound; round < firstRound + rounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();

            // Later responses weigh more than in a plain average, so the poor early ones are forgotten sooner.
            _valuation.Respond(day, 2.0 / (round + 2));
            _flow.Play(day);
        }
    }
}

using RidePricing.Core.Trips;

namespace RidePricing.Core.Contracts;

/// <summary>What any result in a scenario rests on, whatever its policy and seed.</summary>
internal sealed class Grounds
{
    private readonly List<BasisItem> _basis = [];
    private readonly List<RunWarning> _warnings = [];

    public IReadOnlyList<BasisItem> Basis => _basis;

    public IReadOnlyList<RunWarning> Warnings => _warnings;

    public void FromData(string what, string text) => _basis.Add(new(what, IsAssumed: false, text));

    public void Assumed(string what, string text) => _basis.Add(new(what, IsAssumed: true, text));

    public void Warn(string code, string text) => _warnings.Add(new(code, text));
}

/// <summary>How a market finds its <see cref="Grounds"/> with no run, so that results stored without them get them too.</summary>
/// <param name="OfDemand">Adds what is taken from a data set, or made up without one (null).</param>
/// <param name="OfModel">Adds what the scenario assumes on any demand.</param>
internal sealed record GroundsRule(Action<Grounds, object, TripSet?> OfDemand, Action<Grounds, object> OfModel)
{
    public static GroundsRule Of<TScenario>(Action<Grounds, TScenario, TripSet?> ofDemand, Action<Grounds, TScenario> ofModel) =>
        new((grounds, scenario, trips) => ofDemand(grounds, (TScenario)scenario, trips), (grounds, scenario) => ofModel(grounds, (TScenario)scenario));

    public Grounds In(object scenario, TripSet? trips)
    {
        var grounds = new Grounds();
        OfDemand(grounds, scenario, trips);
        OfModel(grounds, scenario);
        return grounds;
    }

    /// <summary>For a result whose data set is not at hand.</summary>
    public Grounds WithoutItsTrips(object scenario)
    {
        var grounds = new Grounds();
        grounds.FromData("Trips", "Demand was drawn from a data set that is not here, so what it lacked cannot be told.");
        OfModel(grounds, scenario);
        return grounds;
    }
}

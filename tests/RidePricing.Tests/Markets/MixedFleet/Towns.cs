using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.MixedFleet;

namespace RidePricing.Tests.Markets.MixedFleet;

/// <summary>Equal trips between two cells, requested evenly from the first step on until the last has ended.</summary>
internal sealed record Route(int From, int To, float Fare, int Count, int Minutes = 10, int FirstStep = 0, int LastStep = 23);

/// <summary>Towns of a few cells in a row, in the usual window.</summary>
internal static class Towns
{
    private static readonly GeoArea Area = new() { South = 0, North = 0.1, West = 0, East = 0.1 };

    /// <summary>Each trip comes twice, so that training and evaluation have the same.</summary>
    public static TripSet Of(params Route[] routes)
    {
        var scenario = new MixedFleetScenario();
        GeoPoint Place(int cell) => Area.FromKm(new Hexagon(cell, 2).Centre(scenario.CellEdgeKm));
        var opening = (uint)(new DateTime(2024, 1, 2, 16, 0, 0) - DateTime.UnixEpoch).TotalSeconds;
        var trips = from route in routes
                    from index in Enumerable.Range(0, route.Count)
                    let second = (uint)(60 * scenario.StepMinutes * double.Lerp(route.FirstStep, route.LastStep + 1, (index + 0.5) / route.Count))
                    orderby second
                    from copy in Enumerable.Range(0, 2)
                    select new Trip(opening + second, Place(route.From), Place(route.To), 60 * route.Minutes, 1, route.Fare);
        return new(trips.ToArray(), Area);
    }

    /// <summary>Trains an agent, and gives the means of its evaluation episodes.</summary>
    public static IReadOnlyDictionary<string, double> Play(Agent agent, int evaluations)
    {
        for (var episode = 0; episode < agent.TrainingEpisodes; episode++)
        {
            agent.Train(Episode.Training(episode), new(wantsSeries: false));
        }

        var recorder = new Recorder(wantsSeries: false);
        for (var episode = 0; episode < evaluations; episode++)
        {
            agent.Evaluate(Episode.Evaluation(episode), recorder);
        }

        return recorder.Metrics();
    }
}

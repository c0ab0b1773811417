namespace RidePricing.Markets.City.Demand;

/// <summary>A rider who asks for a trip, with the two uniform draws that decide whether they go, and with whom.</summary>
internal readonly record struct Request(Journey Trip, float GoDraw, float PickDraw)
{
    public int AtMs => Trip.Second * Clock.MsPerSecond;

    public bool IsCounted => Trip.Second >= Clock.Opening;
}

/// <summary>Turns a day's trips into the requests of an episode.</summary>
internal static class Requests
{
    private const int JitterSeconds = 300;

    private enum Draw
    {
        Jitter,
        Go,
        Pick,
    }

    /// <summary>Copies each trip as often as it stands for a request, and moves each copy by a few minutes. The result is in order of time.</summary>
    /// <param name="city">The city.</param>
    /// <param name="day">One of its days.</param>
    /// <param name="scenario">Gives the warm-up and the scale.</param>
    /// <param name="perTrip">The requests that a trip stands for, by hour slot and zone.</param>
    /// <param name="dice">The episode's.</param>
    public static Request[] Of(ObservedCity city, ObservedDay day, CityScenario scenario, double[,] perTrip, Dice dice)
    {
        var (start, closing) = (Clock.Opening - (60 * scenario.WarmUpMinutes), city.Clock.Closing);
        var jitter = scenario.Demand == DemandSource.Replay ? 0 : JitterSeconds;
        var (copies, before) = (new int[day.Trips.Length], new int[closing + 1]);
        for (var index = 0; index < copies.Length; index++)
        {
            var (trip, own) = (day.Trips[index], dice.For(index));
            var weight = day.Weight * scenario.DemandScale * perTrip[city.Clock.SlotAt(trip.Second), city.Zones.Of(trip.From)];
            copies[index] = trip.Second < start ? 0 : (int)(weight + own.Uniform(-1));
            for (var copy = 0; copy < copies[index]; copy++)
            {
                before[SecondOf(trip, own.For(copy)) + 1]++;
            }
        }

        for (var second = 0; second < closing; second++)
        {
            before[second + 1] += before[second];
        }

        var requests = GC.AllocateUninitializedArray<Request>(before[closing]);
        for (var index = 0; index < copies.Length; index++)
        {
            var (trip, own) = (day.Trips[index], dice.For(index));
            for (var copy = 0; copy < copies[index]; copy++)
            {
                var rider = own.For(copy);
                var second = SecondOf(trip, rider);
                requests[before[second]++] = new(trip with { Second = second }, rider.Uniform((int)Draw.Go), rider.Uniform((int)Draw.Pick));
            }
        }

        return requests;

        // A copy bounces off the ends of the warm-up or the window, so that each keeps its number of requests.
        int SecondOf(Journey trip, Dice rider)
        {
            var (first, last) = trip.Second < Clock.Opening ? (start, Clock.Opening - 1) : (Clock.Opening, closing - 1);
            var moved = trip.Second - jitter + (int)(rider.Uniform((int)Draw.Jitter) * ((2 * jitter) + 1));
            return Math.Clamp(moved < first ? (2 * first) - 1 - moved : moved > last ? (2 * last) + 1 - moved : moved, first, last);
        }
    }
}

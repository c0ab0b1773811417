using System.Runtime.InteropServices;
using RidePricing.Core.Contracts;
using RidePricing.Markets.City.Demand;

namespace RidePricing.Markets.City.Supply;

/// <summary>What a platform's vehicles met with in one zone and hour.</summary>
/// <param name="IdleMs">How long they stood there.</param>
/// <param name="Hires">How many rides they were given from there.</param>
/// <param name="Gain">What those paid beyond their cost and time, with no surge or subsidy.</param>
internal record struct Experience(double IdleMs, double Hires, double Gain);

/// <summary>What a platform's drivers expect from standing idle in each zone and hour, learned over the episodes.</summary>
internal sealed class Outlook(int slots, Zones zones)
{
    private const int MostSweeps = 100;

    /// <summary>A zone's own mean gain counts beside the city's as its hires do beside these.</summary>
    private const double PriorHires = 3;

    private readonly Experience[] _known = new Experience[slots * zones.Count];
    private readonly Prospect[] _prospects = new Prospect[slots * zones.Count];

    /// <summary>What the next ride will bring, less the pay lost in waiting and moving until then.</summary>
    public double ValueOf(int slot, int zone) => _prospects[(slot * zones.Count) + zone].Value;

    /// <summary>The chance of a ride within one step.</summary>
    public double ChanceIn(int slot, int zone) => _prospects[(slot * zones.Count) + zone].Chance;

    public Outlook Copy()
    {
        var copy = new Outlook(slots, zones);
        _known.CopyTo(copy._known, 0);
        _prospects.CopyTo(copy._prospects, 0);
        return copy;
    }

    public void Persist(Checkpoint checkpoint, string name)
    {
        checkpoint.Sync($"{name}/known", MemoryMarshal.AsBytes(_known.AsSpan()));
        checkpoint.Sync($"{name}/prospects", MemoryMarshal.AsBytes(_prospects.AsSpan()));
    }

    /// <summary>Moves what is known towards what some episodes showed.</summary>
    /// <param name="episodes">Each one's experience, by hour and then zone.</param>
    /// <param name="share">The platform's share, since what is known is kept at the size of the whole market.</param>
    /// <param name="weight">How far to move.</param>
    /// <param name="rates">The price of time and distance.</param>
    public void Learn(IReadOnlyList<Experience[]> episodes, double share, double weight, Rates rates)
    {
        var each = weight / share / episodes.Count;
        for (var cell = 0; cell < _known.Length; cell++)
        {
            var (idleMs, hires, gain) = _known[cell];
            _known[cell] = new(
                ((1 - weight) * idleMs) + (each * episodes.Sum(seen => seen[cell].IdleMs)),
                ((1 - weight) * hires) + (each * episodes.Sum(seen => seen[cell].Hires)),
                ((1 - weight) * gain) + (each * episodes.Sum(seen => seen[cell].Gain)));
        }

        for (var slot = 0; slot < slots; slot++)
        {
            Appraise(slot, rates);
        }
    }

    /// <summary>Optimal stopping: a driver waits one step for a ride, and then stays or takes the best way on.</summary>
    private void Appraise(int slot, Rates rates)
    {
        var known = _known.AsSpan(slot * zones.Count, zones.Count);
        var prospects = _prospects.AsSpan(slot * zones.Count, zones.Count);
        double hires = 0, gain = 0, pickups = zones.Pickups.Sum(nodes => nodes.Length);
        foreach (var experience in known)
        {
            (hires, gain) = (hires + experience.Hires, gain + experience.Gain);
        }

        var staying = new double[zones.Count];
        for (var zone = 0; zone < zones.Count; zone++)
        {
            // Where nobody has stood, one imagined driver waits a step for the zone's usual rides, so that it gets tried.
            var usualRides = hires * zones.Pickups[zone].Length / pickups * Clock.StepMs / Clock.MsPerHour;
            var hiresPerMs = (known[zone].Hires + Math.Clamp(usualRides, 0.001, 1)) / (known[zone].IdleMs + Clock.StepMs);
            var gainPerRide = (known[zone].Gain + (PriorHires * gain / Math.Max(hires, 1))) / (known[zone].Hires + PriorHires);
            staying[zone] = gainPerRide - (rates.PayPerMs / hiresPerMs);
            prospects[zone] = new(staying[zone], 1 - Math.Exp(-hiresPerMs * Clock.StepMs));
        }

        var largestRise = double.PositiveInfinity;
        for (var sweep = 0; sweep < MostSweeps && largestRise > 0.01 * rates.DriverNoise; sweep++)
        {
            largestRise = 0;
            for (var zone = 0; zone < zones.Count; zone++)
            {
                var (before, chance) = prospects[zone];
                var onward = staying[zone];
                foreach (var way in zones.Ways[zone])
                {
                    onward = Math.Max(onward, prospects[way.Zone].Value - rates.CostOf(way.Km, way.Ms));
                }

                prospects[zone] = new((chance * staying[zone]) + ((1 - chance) * onward), chance);
                largestRise = Math.Max(largestRise, prospects[zone].Value - before);
            }
        }
    }

    private readonly record struct Prospect(double Value, double Chance);
}

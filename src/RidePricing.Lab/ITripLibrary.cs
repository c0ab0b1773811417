using RidePricing.Core.Trips;
using RidePricing.Lab.Store;

namespace RidePricing.Lab;

/// <summary>Where experiments get their trips.</summary>
internal interface ITripLibrary
{
    /// <summary>Pins the named data set as it is now.</summary>
    /// <exception cref="Core.InputException">There is no such data set, or it is not ready.</exception>
    TripReference Resolve(string name);

    TripSet Load(TripReference reference);
}

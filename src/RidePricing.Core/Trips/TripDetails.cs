using System.Runtime.InteropServices;

namespace RidePricing.Core.Trips;

/// <summary>What only some files say of a trip. Stored data sets hold this exact layout, so a change needs a new format version.</summary>
/// <param name="WaitSeconds">From the request to the start, or <see cref="Unknown"/>.</param>
/// <param name="DriverPay">In the fare's currency, or <see cref="Unknown"/>.</param>
/// <param name="Provider">Its place in <see cref="TripDetails.Providers"/>, counted from 1; 0 when unknown.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct TripDetail(float WaitSeconds, float DriverPay, byte Provider)
{
    public const float Unknown = -1;

    public static TripDetail None { get; } = new(Unknown, Unknown, 0);
}

/// <summary>One <see cref="TripDetail"/> for each trip, in the trips' order.</summary>
internal sealed record TripDetails(Memory<TripDetail> Rows, IReadOnlyList<string> Providers);

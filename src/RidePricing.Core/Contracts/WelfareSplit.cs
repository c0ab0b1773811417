namespace RidePricing.Core.Contracts;

/// <summary>The metrics that say who gains in some part of a market. The four sides add up to the total.</summary>
internal sealed record WelfareSplit(string Place, Metric Total, Metric Riders, Metric Drivers, Metric Platforms, Metric Public)
{
    public IReadOnlyList<Metric> All => [Total, Riders, Drivers, Platforms, Public];

    public void Report(Recorder recorder, double riders, double drivers, double platforms, double fees) =>
        recorder.Add((Total, riders + drivers + platforms + fees), (Riders, riders), (Drivers, drivers), (Platforms, platforms), (Public, fees));
}

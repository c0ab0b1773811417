namespace RidePricing.Trips.Roads;

/// <summary>Tells what an import is doing, and stops it when it is cancelled.</summary>
/// <param name="steps">Hears of each step as it begins.</param>
/// <param name="shares">Hears what share of that step is done.</param>
/// <param name="cancellation">Stops the import.</param>
internal sealed class RoadProgress(IProgress<string>? steps, IProgress<double>? shares, CancellationToken cancellation)
{
    private int _percent;

    public CancellationToken Cancellation => cancellation;

    public void Begin(string step)
    {
        steps?.Report(step);
        Advance(0);
    }

    public void Advance(double share)
    {
        cancellation.ThrowIfCancellationRequested();
        if ((int)(share * 100) != _percent)
        {
            _percent = (int)(share * 100);
            shares?.Report(share);
        }
    }
}

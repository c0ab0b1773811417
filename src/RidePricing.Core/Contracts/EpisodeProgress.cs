namespace RidePricing.Core.Contracts;

/// <summary>
/// How far a run is through its present episode. Each loop reports its own share. One that holds other loops gives each a
/// <see cref="Part(double, double, double)"/> first, so that no loop needs to know what surrounds it.
/// </summary>
internal sealed class EpisodeProgress
{
    private double _from, _width = 1, _share;

    /// <summary>From 0 to 1. It never falls within an episode. Any thread may ask.</summary>
    public double Share => Volatile.Read(ref _share);

    public void Restart() => Volatile.Write(ref _share, 0);

    public void Reach(double done, double total) => Volatile.Write(ref _share, Math.Max(_share, _from + (_width * Math.Min(1, done / total))));

    /// <summary>The part that one turn of a loop takes.</summary>
    public Scope Part(int index, int count) => Part(index, index + 1, count);

    /// <summary>Until the result is disposed of, what loops report lies between these two points of the total.</summary>
    public Scope Part(double from, double to, double total)
    {
        Reach(from, total);
        var outer = new Scope(this, _from, _width);
        (_from, _width) = (_from + (_width * Math.Min(1, from / total)), _width * (Math.Min(to, total) - Math.Min(from, total)) / total);
        return outer;
    }

    internal readonly struct Scope(EpisodeProgress progress, double from, double width) : IDisposable
    {
        public void Dispose() => (progress._from, progress._width) = (from, width);
    }
}

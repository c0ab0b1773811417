using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;

namespace RidePricing.Lab.TryOuts;

/// <summary>Passes decisions on to a controller, or leaves them neutral, and keeps an even sample of the signals.</summary>
internal sealed class Onlooker(Seat seat, Controller? player) : Controller(seat)
{
    private const int SampleRows = 4096;

    private readonly int _width = seat.Problem.Signals.Count;
    private readonly double[] _sample = new double[SampleRows * seat.Problem.Signals.Count];
    private readonly RandomSource _random = seat.Run.Random("onlooker");

    /// <summary>The decisions of single units since the episode began.</summary>
    public long Rows { get; private set; }

    public override bool WantsRewards => player?.WantsRewards ?? false;

    public override void Reward(int decision, ReadOnlySpan<double> parts) => player?.Reward(decision, parts);

    public override void End() => player?.End();

    public SignalSurvey Survey() => new([.. Enumerable.Range(0, _width).Select(SpreadOf)], Seat.Ranges);

    protected override void OnBegin(Episode episode)
    {
        Rows = 0;
        player?.Begin(episode);
    }

    protected override void Decide(ReadOnlySpan<double> signals, Span<double> controls)
    {
        Seat.Run.Cancellation.ThrowIfCancellationRequested();
        for (var start = 0; start < signals.Length; start += _width, Rows++)
        {
            // Reservoir sampling: every row is as likely to be kept, however long the episode.
            var slot = Rows < SampleRows ? Rows : (long)(_random.NextDouble() * (Rows + 1));
            if (slot < SampleRows)
            {
                signals.Slice(start, _width).CopyTo(_sample.AsSpan((int)slot * _width));
            }
        }

        player?.Act(signals, controls);
    }

    private SignalSpread SpreadOf(int signal)
    {
        var kept = Enumerable.Range(0, (int)Math.Min(Rows, SampleRows)).Select(row => _sample[(row * _width) + signal]);
        double[] sorted = [.. kept.Where(double.IsFinite).DefaultIfEmpty().Order()];
        double At(double share) => sorted[(int)Math.Round(share * (sorted.Length - 1))];
        return new(At(0.01), At(0.5), At(0.99));
    }
}

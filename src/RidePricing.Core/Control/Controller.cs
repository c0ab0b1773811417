using RidePricing.Core.Contracts;

namespace RidePricing.Core.Control;

/// <summary>What a controller is made for.</summary>
/// <param name="Problem">The market's declarations.</param>
/// <param name="Units">How many units it plays.</param>
/// <param name="Ranges">One per control.</param>
/// <param name="Run">Its seed and device.</param>
/// <param name="Name">Sets its random streams and checkpoint blocks apart from those of a rival.</param>
internal sealed record Seat(ControlProblem Problem, int Units, IReadOnlyList<ControlRange> Ranges, RunContext Run, string Name = "policy");

/// <summary>Sets the controls of any market from its signals. All tables are flat, with one row per unit.</summary>
internal abstract class Controller(Seat seat) : IDisposable
{
    private readonly ControlRange[] _ranges = [.. seat.Ranges];

    public Seat Seat { get; } = seat;

    /// <summary>True in the episodes that it may explore in and learn from. Drivers settle in training episodes too, but with this off.</summary>
    public bool IsLearning { get; set; }

    /// <summary>The values that lay out of range since the last <see cref="Begin"/>.</summary>
    public long Clipped { get; private set; }

    /// <summary>The values that were not finite, and so left their control neutral.</summary>
    public long NotFinite { get; private set; }

    public virtual int TrainingEpisodes => 0;

    /// <summary>
    /// False lets a market save the work of the reward parts. Outside learning, it also lets <c>pooling</c> ask about every path
    /// of answers, so a controller that remembers earlier decisions says true.
    /// </summary>
    public virtual bool WantsRewards => false;

    /// <summary>False lets a market save the work of a signal, whose column then holds anything.</summary>
    public virtual bool Reads(int signal) => true;

    public void Begin(Episode episode)
    {
        (Clipped, NotFinite) = (0, 0);
        OnBegin(episode);
    }

    /// <summary>One decision of all units. Every control comes back finite and in its range.</summary>
    public void Act(ReadOnlySpan<double> signals, Span<double> controls)
    {
        for (var row = 0; row < controls.Length; row += _ranges.Length)
        {
            for (var control = 0; control < _ranges.Length; control++)
            {
                controls[row + control] = _ranges[control].Neutral;
            }
        }

        Decide(signals, controls);
        for (var row = 0; row < controls.Length; row += _ranges.Length)
        {
            for (var control = 0; control < _ranges.Length; control++)
            {
                KeepInRange(ref controls[row + control], _ranges[control]);
            }
        }
    }

    /// <summary>
    /// Each unit's reward parts for one decision, counted from 0 in the episode. They come once for each decision, in order:
    /// before the next one where the market knows them by then, and else before the end.
    /// </summary>
    public virtual void Reward(int decision, ReadOnlySpan<double> parts)
    {
    }

    public virtual void End()
    {
    }

    /// <summary>One episode's worth of training. A search may play the episode many times.</summary>
    public virtual void Train(Arena arena, Episode episode, Recorder recorder)
    {
        IsLearning = true;
        arena.Play(episode, this, recorder);
        IsLearning = false;
    }

    /// <summary>Adds what it has to say of itself to an evaluation, such as its fitted values.</summary>
    public virtual void Report(Recorder recorder)
    {
    }

    /// <summary>Saves or restores what was learned.</summary>
    public virtual void PersistPolicy(Checkpoint checkpoint)
    {
    }

    /// <summary>Saves or restores what else training needs to go on.</summary>
    public virtual void PersistTraining(Checkpoint checkpoint)
    {
    }

    public void Dispose() => Release();

    protected virtual void OnBegin(Episode episode)
    {
    }

    /// <summary>Overwrites those controls that it has a mind about; the others stay neutral.</summary>
    protected abstract void Decide(ReadOnlySpan<double> signals, Span<double> controls);

    /// <summary>Frees native memory, such as tensors.</summary>
    protected virtual void Release()
    {
    }

    private void KeepInRange(ref double value, ControlRange range)
    {
        if (!double.IsFinite(value))
        {
            (value, NotFinite) = (range.Neutral, NotFinite + 1);
        }
        else if (value < range.Min || value > range.Max)
        {
            (value, Clipped) = (Math.Clamp(value, range.Min, range.Max), Clipped + 1);
        }
    }
}

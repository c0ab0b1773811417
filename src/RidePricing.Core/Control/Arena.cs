using RidePricing.Core.Contracts;

namespace RidePricing.Core.Control;

/// <summary>A market in one scenario with one seed, ready to be played by any controller. It keeps its own loop, and its rivals.</summary>
internal abstract class Arena : IDisposable
{
    /// <summary>How many units the controller plays.</summary>
    public abstract int Units { get; }

    /// <summary>One per control.</summary>
    public abstract IReadOnlyList<ControlRange> Ranges { get; }

    /// <summary>The training that others in the market need, such as rivals who learn.</summary>
    public virtual int TrainingEpisodes => 0;

    /// <summary>True when the controller plays several providers or platforms that compete, so that a fit chooses for all of them at once.</summary>
    public virtual bool PlaysCompetitors => false;

    /// <summary>True when a controller with no chance of its own would get the same numbers in every evaluation episode.</summary>
    public virtual bool IsDeterministic => false;

    /// <inheritdoc cref="Agent.EvaluationDays"/>
    public virtual int EvaluationDays => 1;

    /// <summary>
    /// Plays one episode, and reports the market's metrics. The same episode has the same riders every time. Between its calls of
    /// <see cref="Controller.Begin"/> and <see cref="Controller.End"/> it asks for decisions through <see cref="Controller.Act"/>.
    /// Others in the market learn only while the controller <see cref="Controller.IsLearning"/>.
    /// </summary>
    public abstract void Play(Episode episode, Controller controller, Recorder recorder);

    /// <summary>Lets what lasts between episodes, such as the number of drivers, come to rest against a controller that is not learning.</summary>
    /// <param name="controller">The policy to be scored.</param>
    /// <param name="fromScratch">Forgets earlier settling and training, so that an evaluation depends on the policy alone.</param>
    public virtual void Settle(Controller controller, bool fromScratch)
    {
    }

    /// <summary>Saves or restores what the others have learned.</summary>
    public virtual void PersistPolicy(Checkpoint checkpoint)
    {
    }

    public virtual void PersistTraining(Checkpoint checkpoint)
    {
    }

    public void Dispose() => Release();

    /// <summary>Frees native memory, such as tensors.</summary>
    protected virtual void Release()
    {
    }
}

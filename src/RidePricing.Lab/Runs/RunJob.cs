using Hangfire;
using RidePricing.Lab.Slots;

namespace RidePricing.Lab.Runs;

/// <summary>The Hangfire job of a launch. It only wakes the worker's slots: which run each takes is decided when it is free.</summary>
internal sealed class RunJob(SlotPool slots)
{
    /// <summary>A queue may still hold the jobs of release 1.0.0, which name this signature.</summary>
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public void Execute(string runId, CancellationToken shutdown) => slots.Wake();
}

using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RidePricing.Lab.Workers;
using RidePricing.Markets;

namespace RidePricing.Lab.Slots;

/// <param name="Command">What starts a slot's process. With none, runs share this process, and may use any catalog.</param>
/// <param name="Megabytes">The limit of that process.</param>
/// <param name="CheckpointEvery">The longest time between a run's checkpoints.</param>
internal sealed record SlotOptions(IReadOnlyList<string>? Command, int Megabytes, TimeSpan CheckpointEvery);

/// <summary>A worker's slots. Whenever one is free and there may be work, it asks the runs' home whose turn it is.</summary>
internal sealed class SlotPool(
    IRunHome home, WorkerIdentity worker, SlotOptions options, MarketCatalog catalog, IHostApplicationLifetime lifetime, ILogger<SlotPool> log)
    : BackgroundService
{
    /// <summary>After so long an idle slot ends its process, which gives back its memory and forgets its cities.</summary>
    private static readonly TimeSpan RestAfter = TimeSpan.FromMinutes(30), LookEvery = TimeSpan.FromSeconds(5);

    private readonly SemaphoreSlim _bell = new(0);
    private readonly ConcurrentDictionary<Attempt, CancellationTokenSource> _held = [];

    /// <summary>The slot that was freed last comes last, and is taken first: its process is the warmest.</summary>
    private readonly List<(Slot Slot, DateTime SinceUtc)> _free = [];

    /// <summary>The attempts that its slots are working on.</summary>
    public IReadOnlyList<Attempt> Held => [.. _held.Keys];

    /// <summary>Says that there may be work.</summary>
    public void Wake() => _bell.Release();

    public void Stop(Attempt attempt)
    {
        lock (_free)
        {
            _ = _held.GetValueOrDefault(attempt)?.CancelAsync();
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Runs are put aside at once, while the web server is still closing.
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken, lifetime.ApplicationStopping);
        _free.AddRange(Enumerable.Range(0, worker.Slots).Select(_ => (new Slot(home, NewRunner(), options.CheckpointEvery, log), DateTime.UtcNow)));
        var busy = new List<Task>();
        while (!stopping.IsCancellationRequested)
        {
            busy.RemoveAll(work => work.IsCompleted);
            if (HasFreeSlot() && TryBegin(stopping.Token) is { } order)
            {
                busy.Add(Start(order, stopping.Token));
                continue;
            }

            Rest(DateTime.UtcNow - RestAfter);
            await ((Task)_bell.WaitAsync(LookEvery, stopping.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            while (_bell.Wait(0, CancellationToken.None))
            {
                // One look answers every ring so far.
            }
        }

        await Task.WhenAll(busy);
        Rest(DateTime.MaxValue);
    }

    private IRunner NewRunner() => options.Command is null ? new DirectRunner(catalog) : new ChildRunner(options.Command, options.Megabytes, log);

    private bool HasFreeSlot()
    {
        lock (_free)
        {
            return _free.Count > 0;
        }
    }

    private RunOrder? TryBegin(CancellationToken stopping)
    {
        try
        {
            return home.Begin(worker, stopping);
        }
        catch (Exception error)
        {
            log.Log(stopping.IsCancellationRequested ? LogLevel.Debug : LogLevel.Warning, "No run could be begun: {Cause}", error.Message);
            return null;
        }
    }

    private Task Start(RunOrder order, CancellationToken stopping)
    {
        lock (_free)
        {
            var (slot, stop) = (_free[^1].Slot, _held[order.Attempt] = CancellationTokenSource.CreateLinkedTokenSource(stopping));
            _free.RemoveAt(_free.Count - 1);
            return Task.Factory.StartNew(() => Carry(slot, order, stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    private void Carry(Slot slot, RunOrder order, CancellationTokenSource stop)
    {
        try
        {
            slot.Carry(order, stop);
        }
        catch (Exception error)
        {
            // The portal takes the run back once it hears no more of it.
            log.LogWarning("The end of run {RunId} could not be told: {Cause}", order.Attempt.RunId, error.Message);
        }

        lock (_free)
        {
            _held.TryRemove(order.Attempt, out _);
            stop.Dispose();
            _free.Add((slot, DateTime.UtcNow));
        }

        Wake();
    }

    private void Rest(DateTime idleSinceUtc)
    {
        lock (_free)
        {
            _free.FindAll(free => free.SinceUtc < idleSinceUtc).ForEach(free => free.Slot.Dispose());
        }
    }
}

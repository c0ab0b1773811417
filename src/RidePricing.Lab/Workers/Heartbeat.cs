using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RidePricing.Lab.Slots;

namespace RidePricing.Lab.Workers;

/// <summary>Vouches for a remote worker's runs each second, and learns what to begin and what to stop. So it needs neither reports nor PostgreSQL.</summary>
internal sealed class Heartbeat(PortalContact contact, SlotPool slots, WorkerIdentity worker, IHostApplicationLifetime lifetime, ILogger<Heartbeat> log)
    : BackgroundService
{
    private static readonly TimeSpan Every = TimeSpan.FromSeconds(1);

    /// <summary>A thread of its own, so that a busy pool does not silence it.</summary>
    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => KeepBeating(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void KeepBeating(CancellationToken stopping)
    {
        while (!stopping.WaitHandle.WaitOne(Every))
        {
            var wasAway = contact.IsAway;
            var welcome = contact.Greet(worker with { Holds = slots.Held }, CancellationToken.None);
            if (contact.Refusal is not null || contact.HasGivenUp)
            {
                lifetime.StopApplication();
                return;
            }

            if (contact.IsAway != wasAway)
            {
                log.LogWarning("The portal {State}", wasAway ? "is back" : $"does not answer; waiting for it. {contact.Trouble}");
            }

            foreach (var attempt in welcome?.Over ?? [])
            {
                slots.Stop(attempt);
            }

            if (welcome?.HasRuns == true)
            {
                slots.Wake();
            }
        }
    }
}

using Microsoft.Extensions.Hosting;

namespace RidePricing.Lab.DataSets;

/// <summary>Sees that no upload stays for ever: not after a crash, a stop, or a question that nobody answers.</summary>
internal sealed class UploadSweeper(ImportService imports, DataSetStore store, Caller caller) : BackgroundService
{
    private static readonly TimeSpan SweepEvery = TimeSpan.FromMinutes(1);

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        // The store is open by now, so no other portal is using this folder.
        store.DeletePartialFiles();
        Directory.Delete(imports.UploadFolder, recursive: true);
        return base.StartAsync(cancellationToken);
    }

    public override Task StopAsync(CancellationToken cancellationToken)
    {
        using var asPortal = caller.ActAs(new(IsPortal: true));
        foreach (var import in imports.List())
        {
            imports.Cancel(import.Id);
        }

        return base.StopAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var asPortal = caller.ActAs(new(IsPortal: true));
        using var timer = new PeriodicTimer(SweepEvery);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                imports.Expire(DateTime.UtcNow);
            }
            catch (IOException)
            {
                // A file that will not go now goes at the next start, and is no reason to stop the portal.
            }
        }
    }
}

using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using RidePricing.Lab;
using RidePricing.Lab.Runs;
using RidePricing.Markets;

namespace RidePricing.App.Tests.Lab;

/// <summary>The lab's services and workers in this process, on the toy market.</summary>
internal sealed class ToyLab(IHost host) : IAsyncDisposable
{
    public ExperimentService Experiments => Get<ExperimentService>();

    public static async Task<ToyLab> StartAsync(string folder, MarketCatalog? markets = null)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton(markets ?? ToyMarket.Catalog)
            .AddLab(new LabOptions(folder) { Workers = 2, CheckpointEvery = TimeSpan.FromMilliseconds(20) });
        var host = builder.Build();
        await host.StartAsync();
        return new(host);
    }

    public T Get<T>()
        where T : notnull => host.Services.GetRequiredService<T>();

    public async Task<ExperimentStatus> WaitAsync(string id, Func<ExperimentStatus, bool>? isReady = null)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(10))
        {
            var status = Experiments.Status(id)!;
            if (isReady?.Invoke(status) ?? !status.Experiment.IsActive)
            {
                return status;
            }

            Assert.True(clock.Elapsed < ProductProcess.Patience, $"Gave up waiting while {status.Experiment.State}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
    }
}

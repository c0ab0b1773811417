using System.CommandLine;
using RidePricing.App.Hosting;
using RidePricing.Core;
using RidePricing.Lab.Workers;

namespace RidePricing.App.Commands;

/// <summary><c>ridepricing worker</c>: takes runs from a portal's PostgreSQL queue.</summary>
internal sealed class WorkerCommand
{
    private readonly Option<string> _portal = new("--portal") { Description = "The portal's address", HelpName = "URL", Required = true };
    private readonly Option<string[]?> _queues = SharedOptions.Queues();
    private readonly Option<string> _device = SharedOptions.Device(), _log = SharedOptions.Log();
    private readonly Option<int> _jobs = SharedOptions.Jobs(), _checkpointEvery = SharedOptions.CheckpointEvery();
    private readonly Option<string?> _token = SharedOptions.Token(), _postgres = SharedOptions.Postgres("The queue, if this machine reaches it otherwise than the portal does");
    private readonly Option<string> _name = new("--name") { Description = "What the portal calls this worker", HelpName = "NAME", DefaultValueFactory = _ => Environment.MachineName };
    private readonly Option<string> _cache = new("--cache")
    {
        Description = "Where data sets are kept",
        HelpName = "DIR",
        DefaultValueFactory = _ => Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "ridepricing", "trips"),
    };

    public static Command Create()
    {
        var worker = new WorkerCommand();
        var command = new Command("worker", "Train a portal's runs on this machine")
        {
            worker._portal, worker._queues, worker._device, worker._jobs, worker._token, worker._postgres, worker._name, worker._cache, worker._checkpointEvery, worker._log,
        };
        command.SetAction((parsed, _) => worker.WorkAsync(parsed));
        return command;
    }

    private async Task<int> WorkAsync(ParseResult parsed)
    {
        var worker = WorkerSetup.Identify(parsed.GetRequiredValue(_name), parsed.GetRequiredValue(_device), parsed.GetValue(_queues) is [_, ..] queues ? queues : null, parsed.GetValue(_jobs));
        using var portal = SharedOptions.ClientFor(parsed.GetRequiredValue(_portal), parsed.ValueOrVariable(_token), TimeSpan.FromMinutes(5));
        var welcome = RemoteHome.Greet(portal, worker) ?? throw new InputException($"No portal answers at {portal.BaseAddress}. Start it first, or check --portal.");
        var postgres = welcome.Postgres is null
            ? throw new InputException("The portal keeps its queue in memory, where no other process can reach it. Start it with --postgres.")
            : parsed.ValueOrVariable(_postgres) ?? welcome.Postgres;

        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Logging.AddProductLog(parsed.GetRequiredValue(_log));
        builder.Services.AddRemoteWorker(worker, portal, WorkerSetup.OpenPostgres(postgres), parsed.GetRequiredValue(_cache), new(TimeSpan.FromSeconds(parsed.GetValue(_checkpointEvery))));
        using var host = builder.Build();
        var home = host.Services.GetRequiredService<RemoteHome>();
        await host.StartAsync();
        await Console.Error.WriteLineAsync($"Working for {portal.BaseAddress} on {worker.Device}, from the queue {string.Join(" and ", worker.Queues)}. Press Ctrl+C to stop.");
        await host.WaitForShutdownAsync();
        return home.Refusal is { } refusal ? throw refusal : ExitCode.Done;
    }
}

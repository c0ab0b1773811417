using System.CommandLine;
using RidePricing.App.Hosting;
using RidePricing.Core;
using RidePricing.Lab.Slots;
using RidePricing.Lab.Workers;

namespace RidePricing.App.Commands;

/// <summary><c>ridepricing worker</c>: takes runs from a portal's PostgreSQL queue.</summary>
internal sealed class WorkerCommand
{
    private readonly Option<string> _portal = new("--portal") { Description = "The portal's address", HelpName = "URL", Required = true };
    private readonly Option<string[]?> _queues = SharedOptions.Queues();
    private readonly Option<string> _device = SharedOptions.Device(), _log = SharedOptions.Log();
    private readonly Option<int> _jobs = SharedOptions.Jobs(), _checkpointEvery = SharedOptions.CheckpointEvery();
    private readonly Option<int> _runMemory = SharedOptions.RunMegabytes(), _idleTimeout = SharedOptions.IdleTimeout();
    private readonly Option<int> _giveUpAfter =
        SharedOptions.Whole("--give-up-after", "The seconds without an answer from the portal after which the worker exits with an error", 1, 100_000_000, 3600);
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
            worker._runMemory, worker._idleTimeout, worker._giveUpAfter,
        };
        command.SetAction((parsed, _) => worker.WorkAsync(parsed));
        return command;
    }

    private async Task<int> WorkAsync(ParseResult parsed)
    {
        var worker = WorkerSetup.Identify(parsed.GetRequiredValue(_name), parsed.GetRequiredValue(_device), parsed.GetValue(_queues) is [_, ..] queues ? queues : null, parsed.GetValue(_jobs));
        var slots = new SlotOptions(SlotCommand.Line, parsed.MegabytesIn(_runMemory) ?? RunMemory.Usual(worker.Slots), Seconds(_checkpointEvery));
        using var http = SharedOptions.ClientFor(parsed.GetRequiredValue(_portal), parsed.ValueOrVariable(_token));
        var portal = new PortalClient(http, Seconds(_idleTimeout));
        var contact = new PortalContact(portal, Seconds(_giveUpAfter));
        var welcome = contact.Greet(worker, CancellationToken.None)
            ?? throw contact.Refusal ?? new InputException($"No portal answers at {http.BaseAddress}. {contact.Trouble} Start it first, or check --portal.");
        var postgres = welcome.Postgres is null
            ? throw new InputException("The portal keeps its queue in memory, where no other process can reach it. Start it with --postgres.")
            : new PostgresQueue(parsed.ValueOrVariable(_postgres) ?? welcome.Postgres).Demand();

        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Logging.AddProductLog(parsed.GetRequiredValue(_log));
        builder.Services.AddSingleton(postgres.Storage).AddRemoteWorker(portal, contact, parsed.GetRequiredValue(_cache)).AddSlots(worker, postgres.Storage, slots);
        using var host = builder.Build();
        await host.StartAsync();
        if (WorkerSetup.CautionFor(worker) is { } caution)
        {
            await Console.Error.WriteLineAsync(caution);
        }

        await Console.Error.WriteLineAsync($"Working for {http.BaseAddress} on {worker.Device}, from the queue {string.Join(" and ", worker.Queues)}. Press Ctrl+C to stop.");
        await host.WaitForShutdownAsync();
        if (contact.Refusal is null && contact.HasGivenUp)
        {
            await Console.Error.WriteLineAsync($"The worker gives up: the portal has not answered for {parsed.GetValue(_giveUpAfter):N0} s. {contact.Trouble}");
            return ExitCode.RunFailed;
        }

        return contact.Refusal is { } refusal ? throw refusal : ExitCode.Done;

        TimeSpan Seconds(Option<int> option) => TimeSpan.FromSeconds(parsed.GetValue(option));
    }
}

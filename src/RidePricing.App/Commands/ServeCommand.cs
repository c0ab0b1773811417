using System.CommandLine;
using RidePricing.App.Access;
using RidePricing.App.Hosting;
using RidePricing.Core;
using RidePricing.Lab;
using RidePricing.Lab.Accounts;
using RidePricing.Lab.Workers;

namespace RidePricing.App.Commands;

/// <summary><c>ridepricing serve</c>: the portal, with workers of its own unless told otherwise.</summary>
internal sealed class ServeCommand
{
    private readonly Option<string> _urls = new("--urls") { Description = "Where to listen. Any address but loopback switches accounts on", HelpName = "URL", DefaultValueFactory = _ => "http://localhost:5080" };
    private readonly Option<string> _data = SharedOptions.Data(), _device = SharedOptions.Device(), _log = SharedOptions.Log();
    private readonly Option<int> _jobs = SharedOptions.Jobs(fewest: 0), _checkpointEvery = SharedOptions.CheckpointEvery();
    private readonly Option<int> _runMemory = SharedOptions.RunMegabytes();
    private readonly Option<double?> _runHours = new("--run-hours") { Description = "Refuse a run that is estimated at more hours of processor time", HelpName = "HOURS" };
    private readonly Option<string[]?> _queues = SharedOptions.Queues();
    private readonly Option<string?> _postgres = SharedOptions.Postgres("Keep the queue in this PostgreSQL database, so that workers can join");
    private readonly Option<int> _workerTimeout = SharedOptions.Whole("--worker-timeout", "The seconds of silence after which a worker's runs are given to another", 3, 3600, 30);
    private readonly Option<bool> _accounts = new("--accounts") { Description = "Require accounts on loopback too" };
    private readonly Option<bool> _newAdmin = new("--new-admin") { Description = "Print a set-up link even though there is an admin, for when all are locked out" };
    private readonly Option<string?> _publicUrl = new("--public-url") { Description = "The address of the proxy in front of the portal; switches accounts on", HelpName = "URL" };
    private readonly Option<string?> _authority = new("--oidc-authority") { Description = "An OpenID Connect provider; its secret comes from RIDEPRICING_OIDC_SECRET", HelpName = "URL" };
    private readonly Option<string?> _clientId = new("--oidc-client-id") { Description = "What that provider calls the portal", HelpName = "ID" };
    private readonly Option<string?> _tiles = new("--tiles") { Description = "Draw background tiles under maps, from an address with {z}, {x} and {y}", HelpName = "URL" };
    private readonly Option<string?> _tilesCredit = new("--tiles-credit") { Description = "Whom to credit for those tiles", HelpName = "TEXT" };

    public static Command Create()
    {
        var serve = new ServeCommand();
        var command = new Command("serve", "Start the portal")
        {
            serve._urls, serve._data, serve._jobs, serve._accounts, serve._publicUrl, serve._newAdmin, serve._authority, serve._clientId,
            serve._postgres, serve._queues, serve._device, serve._workerTimeout, serve._checkpointEvery, serve._log,
            serve._runMemory, serve._runHours, serve._tiles, serve._tilesCredit,
        };
        command.SetAction((parsed, _) => serve.ServeAsync(parsed));
        return command;
    }

    private async Task<int> ServeAsync(ParseResult parsed)
    {
        var options = new LabOptions(parsed.GetRequiredValue(_data))
        {
            Workers = parsed.GetValue(_jobs),
            GivenRunMegabytes = parsed.MegabytesIn(_runMemory),
            RunHours = parsed.GetValue(_runHours) is var hours && hours is null or > 0 ? hours : throw new InputException("--run-hours must be above 0."),
            SlotCommand = SlotCommand.Line,
            Device = parsed.GetRequiredValue(_device),
            Queues = parsed.GetValue(_queues) is [_, ..] queues ? queues : null,
            Postgres = parsed.ValueOrVariable(_postgres),
            WorkerTimeout = TimeSpan.FromSeconds(parsed.GetValue(_workerTimeout)),
            CheckpointEvery = TimeSpan.FromSeconds(parsed.GetValue(_checkpointEvery)),
        };
        var site = new SiteOptions(SiteOptions.ReadUrls(parsed.GetRequiredValue(_urls)),
            SiteOptions.ReadPublicUrl(parsed.GetValue(_publicUrl)), parsed.GetValue(_accounts), ReadOpenId(parsed))
        {
            Tiles = TileSource.Read(parsed.GetValue(_tiles), parsed.GetValue(_tilesCredit)),
        };
        await using var app = PortalHost.Build(site, options, parsed.GetRequiredValue(_log));
        try
        {
            await app.StartAsync();
        }
        catch (Exception error) when (error is IOException or InvalidOperationException)
        {
            throw new InputException($"{error.Message} Choose another address with --urls.");
        }

        using (var scope = app.Services.CreateScope())
        {
            if (site.HasAccounts && scope.ServiceProvider.GetRequiredService<Doorway>().IssueSetUpLink(parsed.GetValue(_newAdmin)) is { } secret)
            {
                await Console.Error.WriteLineAsync($"Make an admin's account with this link, which works once, for a day: {site.PublicUrl ?? new Uri(app.Urls.First())}account/join/{secret}");
            }
        }

        if (WorkerSetup.CautionFor(app.Services.GetRequiredService<WorkerIdentity>()) is { } caution)
        {
            await Console.Error.WriteLineAsync(caution);
        }

        await Console.Error.WriteLineAsync($"RidePricing is at {string.Join(" and ", app.Urls)} with its data in {Path.GetFullPath(options.DataFolder)}. Press Ctrl+C to stop.");
        await app.WaitForShutdownAsync();
        return ExitCode.Done;
    }

    private OpenIdOptions? ReadOpenId(ParseResult parsed) => (parsed.GetValue(_authority), parsed.GetValue(_clientId)) switch
    {
        (null, null) => null,
        ({ } authority, { } clientId) when Uri.TryCreate(authority, UriKind.Absolute, out var address) && (address.Scheme == "https" || address is { Scheme: "http", IsLoopback: true }) =>
            new(authority, clientId, Environment.GetEnvironmentVariable("RIDEPRICING_OIDC_SECRET")),
        _ => throw new InputException("Single sign-on needs both --oidc-authority, an https address, and --oidc-client-id."),
    };
}

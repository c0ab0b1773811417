using System.CommandLine;
using System.Net.Http.Headers;
using RidePricing.Core;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Slots;
using RidePricing.Lab.Workers;

namespace RidePricing.App.Commands;

/// <summary>The flags that several commands take.</summary>
internal static class SharedOptions
{
    private const int MaxJobs = 512;

    public static Option<int> Jobs(int fewest = 1) => Whole("--jobs", "How many runs go at once; by default one per core", fewest, MaxJobs, Environment.ProcessorCount);

    public static Option<int> CheckpointEvery() =>
        Whole("--checkpoint-every", "The seconds between a run's checkpoints, and so the training that a crash can cost", 1, 3600, (int)RunExecution.UsualSaveEvery.TotalSeconds);

    /// <summary>Zero stands for the default, which depends on the number of jobs.</summary>
    public static Option<int> RunMegabytes() =>
        Whole("--run-memory", "The megabytes that one run may take; 0 shares three quarters of the machine's among the jobs", 0, 100_000_000, 0);

    public static int? MegabytesIn(this ParseResult parsed, Option<int> runMemory) => parsed.GetValue(runMemory) switch
    {
        0 => null,
        < RunMemory.Least => throw new InputException($"--run-memory must be 0, or {RunMemory.Least} or more: a run needs that to start."),
        var given => given,
    };

    public static Option<int> IdleTimeout() =>
        Whole("--idle-timeout", "The seconds for which a transfer from or to the portal may stand still before it is tried again", 1, 3600, 60);

    public static Option<int> Whole(string name, string description, int least, int most, int usual) => new(name)
    {
        Description = description,
        HelpName = "N",
        DefaultValueFactory = _ => usual,
        CustomParser = given =>
        {
            if (!int.TryParse(given.Tokens[0].Value, out var value) || value < least || value > most)
            {
                given.AddError($"{name} must be a whole number from {least} to {most}.");
            }

            return value;
        },
    };

    public static Option<string> Data() => new("--data") { Description = "The folder for the database, checkpoints and trips", HelpName = "DIR", DefaultValueFactory = _ => "data" };

    public static Option<string> Device() =>
        new Option<string>("--device") { Description = "Where runs that ask for a GPU train", DefaultValueFactory = _ => "auto" }.AcceptOnlyFromAmong("auto", "cpu", "cuda");

    public static Option<string> Log() => new Option<string>("--log") { Description = "The format of the log on standard error", DefaultValueFactory = _ => "text" }.AcceptOnlyFromAmong("text", "json");

    public static Option<string[]?> Queues() => new("--queues")
    {
        Description = "The queues to take runs from; by default cpu, and gpu with CUDA",
        HelpName = "cpu,gpu",
        CustomParser = given =>
        {
            string[] queues = [.. given.Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries)).Distinct()];
            if (queues.Any(queue => queue is not (WorkerIdentity.CpuQueue or WorkerIdentity.GpuQueue)))
            {
                given.AddError("--queues must be cpu, gpu or cpu,gpu.");
            }

            return queues;
        },
    };

    /// <summary>Secrets can also come from the environment, where other users of the machine cannot see them.</summary>
    public static Option<string?> Postgres(string description) => new("--postgres") { Description = $"{description}; or set RIDEPRICING_POSTGRES", HelpName = "CONNECTION" };

    public static Option<string?> Token() => new("--token") { Description = "A token for a portal with accounts; or set RIDEPRICING_TOKEN", HelpName = "TOKEN" };

    public static string? ValueOrVariable(this ParseResult parsed, Option<string?> option) =>
        (parsed.GetValue(option) ?? Environment.GetEnvironmentVariable($"RIDEPRICING_{option.Name[2..].ToUpperInvariant()}")) is { Length: > 0 } value ? value : null;

    public static HttpClient ClientFor(string portal, string? token)
    {
        if (!Uri.TryCreate(portal.TrimEnd('/') + "/", UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
        {
            throw new InputException($"--portal is {Wording.Quote(portal)}, but must be an address such as http://localhost:5080.");
        }

        var client = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !address.IsLoopback, ConnectTimeout = TimeSpan.FromSeconds(10) }) { BaseAddress = address, Timeout = Timeout.InfiniteTimeSpan };
        client.DefaultRequestHeaders.Authorization = token is null ? null
            : AuthenticationHeaderValue.TryParse($"Bearer {token.Trim()}", out var bearer) ? bearer : throw new InputException("The token holds characters that no token has.");
        return client;
    }
}

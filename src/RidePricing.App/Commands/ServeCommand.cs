using System.CommandLine;
using RidePricing.App.Hosting;
using RidePricing.Core;
using RidePricing.Lab;

namespace RidePricing.App.Commands;

internal static class ServeCommand
{
    public static Command Create()
    {
        var urls = new Option<string>("--urls") { Description = "Where to listen; loopback only", HelpName = "URL", DefaultValueFactory = _ => "http://localhost:5080" };
        var data = new Option<string>("--data") { Description = "The folder for the database, checkpoints and trips", HelpName = "DIR", DefaultValueFactory = _ => "data" };
        var jobs = SharedOptions.Jobs();
        var command = new Command("serve", "Start the portal") { urls, data, jobs };
        command.SetAction((parsed, _) => ServeAsync(parsed.GetRequiredValue(urls), new LabOptions(parsed.GetRequiredValue(data)) { Workers = parsed.GetValue(jobs) }));
        return command;
    }

    private static async Task<int> ServeAsync(string urls, LabOptions options)
    {
        await using var app = PortalHost.Build(urls, options);
        try
        {
            await app.StartAsync();
        }
        catch (Exception error) when (error is IOException or InvalidOperationException)
        {
            throw new InputException($"{error.Message} Choose another address with --urls.");
        }

        await Console.Error.WriteLineAsync($"RidePricing is at {string.Join(" and ", app.Urls)} with its data in {Path.GetFullPath(options.DataFolder)}. Press Ctrl+C to stop.");
        await app.WaitForShutdownAsync();
        return ExitCode.Done;
    }
}

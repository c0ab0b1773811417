using System.CommandLine;
using System.Runtime.InteropServices;
using RidePricing.Core;
using RidePricing.Lab.Backups;
using RidePricing.Lab.Store;
using RidePricing.Lab.Workers;

namespace RidePricing.App.Commands;

internal static class BackupCommands
{
    private const int MaxTries = 3;

    public static Command CreateBackup()
    {
        var file = new Argument<string>("FILE") { Description = "The zip file to write" };
        var portal = new Option<string?>("--portal") { Description = "Take the backup from this running portal instead of from --data", HelpName = "URL" };
        var (data, token, idle) = (SharedOptions.Data(), SharedOptions.Token(), SharedOptions.IdleTimeout());
        var command = new Command("backup", "Write a data folder to one file") { file, data, portal, token, idle };
        command.SetAction(parsed => WriteWhole(parsed.GetRequiredValue(file), target =>
        {
            if (parsed.GetValue(portal) is { } url)
            {
                Download(url, parsed.ValueOrVariable(token), TimeSpan.FromSeconds(parsed.GetValue(idle)), target);
            }
            else
            {
                using var store = Open(new DataFolder(parsed.GetRequiredValue(data)));
                Backup.Write(store, target);
            }
        }));
        return command;
    }

    public static Command CreateRestore()
    {
        var (file, data) = (new Argument<string>("FILE") { Description = "A backup" }, SharedOptions.Data());
        var command = new Command("restore", "Unpack a backup into a new data folder") { file, data };
        command.SetAction(parsed =>
        {
            Backup.Restore(parsed.GetRequiredValue(file), parsed.GetRequiredValue(data));
            Console.Error.WriteLine($"Restored into {Path.GetFullPath(parsed.GetRequiredValue(data))}.");
        });
        return command;
    }

    private static LabStore Open(DataFolder folder)
    {
        try
        {
            return File.Exists(folder.Database) ? new LabStore(folder) : throw new InputException("There is no database here. Name the data folder with --data.", folder.Root);
        }
        catch (FolderInUseException)
        {
            throw new InputException("A portal is using this data folder. Take the backup from it with --portal URL.", folder.Root);
        }
    }

    private static void Download(string url, string? token, TimeSpan idleTimeout, Stream target)
    {
        using var http = SharedOptions.ClientFor(url, token);

        // Ctrl+C must leave no partial file behind.
        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = true;
            stop.Cancel();
        });
        for (var tries = 1; ; tries++)
        {
            try
            {
                target.SetLength(0);
                if (new PortalClient(http, idleTimeout).Send(HttpMethod.Get, "api/backup", null, target, stop.Token) is { IsSuccess: false } refusal)
                {
                    throw (int)refusal.Status >= 500 ? new IOException(refusal.Reason)
                        : new InputException($"The portal answered {(int)refusal.Status}. With accounts, a backup needs an admin's --token.", url);
                }

                return;
            }
            catch (IOException error) when (tries < MaxTries)
            {
                Console.Error.WriteLine($"Try {tries} of {MaxTries} failed. {error.Message}");
                stop.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(tries));
            }
        }
    }

    /// <summary>An older backup of the same name stays until the new one is whole.</summary>
    private static void WriteWhole(string path, Action<Stream> write)
    {
        try
        {
            DataFolder.WriteWhole(path, write);
            Console.Error.WriteLine($"Wrote {Path.GetFullPath(path)}.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or OperationCanceledException)
        {
            throw new InputException($"The backup could not be made. {error.Message}", path);
        }
    }
}

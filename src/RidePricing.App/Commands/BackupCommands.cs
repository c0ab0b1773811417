using System.CommandLine;
using RidePricing.Core;
using RidePricing.Lab.Backups;
using RidePricing.Lab.Store;

namespace RidePricing.App.Commands;

internal static class BackupCommands
{
    public static Command CreateBackup()
    {
        var file = new Argument<string>("FILE") { Description = "The zip file to write" };
        var portal = new Option<string?>("--portal") { Description = "Take the backup from this running portal instead of from --data", HelpName = "URL" };
        var (data, token) = (SharedOptions.Data(), SharedOptions.Token());
        var command = new Command("backup", "Write a data folder to one file") { file, data, portal, token };
        command.SetAction(parsed => WriteWhole(parsed.GetRequiredValue(file), target =>
        {
            if (parsed.GetValue(portal) is { } url)
            {
                Download(url, parsed.ValueOrVariable(token), target);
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

    private static void Download(string url, string? token, Stream target)
    {
        using var portal = SharedOptions.ClientFor(url, token, Timeout.InfiniteTimeSpan);
        using var request = new HttpRequestMessage(HttpMethod.Get, "api/backup");
        using var response = portal.Send(request, HttpCompletionOption.ResponseHeadersRead);
        if (!response.IsSuccessStatusCode)
        {
            throw new InputException($"The portal answered {(int)response.StatusCode}. With accounts, a backup needs an admin's --token.", url);
        }

        response.Content.ReadAsStream().CopyTo(target);
    }

    /// <summary>An older backup of the same name stays until the new one is whole.</summary>
    private static void WriteWhole(string path, Action<Stream> write)
    {
        try
        {
            DataFolder.WriteWhole(path, write);
            Console.Error.WriteLine($"Wrote {Path.GetFullPath(path)}.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or HttpRequestException)
        {
            throw new InputException($"The backup could not be made. {error.Message}", path);
        }
    }
}

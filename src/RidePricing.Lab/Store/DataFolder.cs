namespace RidePricing.Lab.Store;

/// <summary>Where a portal keeps everything. File names are made from our own ids, never from users' text.</summary>
internal sealed class DataFolder(string root)
{
    public string Root { get; } = Path.GetFullPath(root);

    public string Database => Path.Combine(Root, "lab.db");

    public string DatabaseLog => Path.Combine(Root, "lab-log.db");

    /// <summary>A subfolder, which is made when first asked for.</summary>
    public string Folder(string name) => Directory.CreateDirectory(Path.Combine(Root, name)).FullName;

    /// <summary>The trained policy of a finished run.</summary>
    public string PolicyOf(string runId) => Path.Combine(Folder("checkpoints"), runId + ".policy");

    /// <summary>The training state from which an unfinished run goes on.</summary>
    public string ProgressOf(string runId) => Path.Combine(Folder("checkpoints"), runId + ".progress");

    /// <summary>The <see cref="ResultFile"/> of a finished run.</summary>
    public string ResultOf(string runId) => Path.Combine(Folder("results"), runId + ".result");

    public void DeleteFilesOf(string runId) => Array.ForEach([.. new[] { ResultOf(runId), PolicyOf(runId), ProgressOf(runId) }.Where(File.Exists)], File.Delete);

    public static void WriteWhole(string path, byte[] bytes) => WriteWhole(path, file => file.Write(bytes));

    public static void WriteWhole(string path, Action<Stream> write)
    {
        using var file = new PartialFile(path, write);
        file.Complete();
    }
}

internal sealed class FolderInUseException(string folder) : Core.InputException("Another portal is using this data folder. Stop it, or choose another with --data.", folder);

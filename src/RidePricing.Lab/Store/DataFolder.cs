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

    /// <summary>Writes a file so that a crash leaves either the old content or the new, never a part.</summary>
    public static void WriteWhole(string path, byte[] bytes)
    {
        var partial = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            using (var file = new FileStream(partial, FileMode.CreateNew))
            {
                file.Write(bytes);
                file.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }
}

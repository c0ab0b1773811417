namespace RidePricing.Lab.Store;

/// <summary>A file that is on disk but does not have its name yet, so that a crash leaves the old content or the new, never a part.</summary>
internal sealed class PartialFile : IDisposable
{
    private readonly string _path, _partial;

    public PartialFile(string path, Action<Stream> write)
    {
        (_path, _partial) = (path, $"{path}.{Guid.NewGuid():N}.partial");
        var file = new FileStream(_partial, FileMode.CreateNew);
        try
        {
            using (file)
            {
                write(file);
                file.Flush(flushToDisk: true);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void Complete() => File.Move(_partial, _path, overwrite: true);

    public void Dispose() => File.Delete(_partial);
}

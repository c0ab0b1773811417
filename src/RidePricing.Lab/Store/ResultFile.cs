using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Running;

namespace RidePricing.Lab.Store;

/// <summary>
/// A finished run's result in the data folder. A short head holds its metrics and names its parts. Each series and map is a part,
/// with a checksum of its own, so that a reader takes only what it shows.
/// </summary>
internal static class ResultFile
{
    private static readonly SealedFormat Head = new("RPRF", "run's result", 1);

    /// <summary>Gives the part at an offset of the file, from a cache or else from <paramref name="read"/>.</summary>
    public delegate RunResult PartSource(long offset, int length, Func<RunResult> read);

    public static void Write(Stream file, RunResult result)
    {
        var parts = new List<byte[]>();
        var head = Head.Write(writer =>
        {
            void Add(RunResult part)
            {
                parts.Add(part.ToBytes());
                writer.Write(parts[^1].Length);
            }

            void AddSeries(IReadOnlyList<Series> all) => writer.WriteList(all, series =>
            {
                writer.Write(series.Name);
                Add(new([series], []));
            });

            var metrics = result with { LearningCurves = [], Trials = [.. result.Trials.Select(trial => trial with { Series = [], Map = null })] };
            writer.WriteArray<byte>(metrics.ToBytes());
            AddSeries(result.LearningCurves);
            foreach (var trial in result.Trials)
            {
                AddSeries(trial.Series);
                writer.Write(trial.Map is not null);
                if (trial.Map is not null)
                {
                    Add(new([], [new(new Dictionary<string, double>(), [], trial.Map)]));
                }
            }
        });
        using var output = new BinaryWriter(file, System.Text.Encoding.UTF8, leaveOpen: true);
        output.WriteArray<byte>(head);
        parts.ForEach(output.Write);
    }

    /// <summary>Reads the head. Series and maps are read when they are asked for, and may then turn out damaged.</summary>
    /// <exception cref="InputException">The file is missing or damaged.</exception>
    public static (RunResult Result, int HeadBytes) Open(string path, PartSource? source = null)
    {
        var head = From(path, file => new BinaryReader(file).ReadArray<byte>());
        long end = sizeof(int) + head.Length;
        var result = Head.Read(head, reader =>
        {
            Func<RunResult> NextPart()
            {
                var (offset, length) = (end, reader.ReadInt32());
                end += length;
                RunResult Read() => ReadPart(path, offset, length);
                return source is null ? Read : () => source(offset, length, Read);
            }

            UnreadSeries NextSeries()
            {
                var all = reader.ReadList(() => (Name: reader.ReadString(), Part: NextPart()));
                return new([.. all.Select(series => series.Name)], index => all[index].Part().LearningCurves[0]);
            }

            Func<MapFrames?>? NextMap() => reader.ReadBoolean() && NextPart() is var part ? () => part().Trials[0].Map : null;

            var metrics = RunResult.FromBytes(reader.ReadArray<byte>());
            return metrics with
            {
                LearningCurves = NextSeries(),
                Trials = [.. metrics.Trials.Select(trial => trial with { Series = NextSeries(), ReadMap = NextMap() })],
            };
        });
        return From(path, file => file.Length) == end ? (result, head.Length) : throw Head.Damaged();
    }

    private static RunResult ReadPart(string path, long offset, int length) => RunResult.FromBytes(From(path, file =>
    {
        var bytes = new byte[length];
        file.Position = offset;
        file.ReadExactly(bytes);
        return bytes;
    }));

    private static T From<T>(string path, Func<FileStream, T> read)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);
            return read(file);
        }
        catch (FileNotFoundException)
        {
            throw new InputException("The run's result is no longer in the data folder.");
        }
        catch (EndOfStreamException)
        {
            throw Head.Damaged();
        }
    }
}

using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Experiments.Running;

/// <summary>What one trial of a run scored, averaged over the evaluation episodes.</summary>
internal sealed record TrialResult(IReadOnlyDictionary<string, double> Metrics, IReadOnlyList<Series> Series, MapFrames? Map = null)
{
    private readonly MapFrames? _map = Map;

    public MapFrames? Map
    {
        get => _map ?? ReadMap?.Invoke();
        init => (_map, ReadMap) = (value, null);
    }

    /// <summary>Stands in for a stored map until it is asked for.</summary>
    public Func<MapFrames?>? ReadMap { private get; init; }

    public bool HasMap => _map is not null || ReadMap is not null;

    public IReadOnlyList<BasisItem> Basis { get; init; } = [];

    public IReadOnlyList<FittedValue> Fitted { get; init; } = [];

    public IReadOnlyList<RunWarning> Warnings { get; init; } = [];

    /// <summary>Empty unless it was scored on several held-out days, one by one.</summary>
    public IReadOnlyList<DayResult> Days { get; init; } = [];

    /// <summary>With what its scenario rests on, before whatever its agent said.</summary>
    public TrialResult With(Grounds? grounds) =>
        grounds is null ? this : this with { Basis = [.. grounds.Basis, .. Basis], Warnings = [.. grounds.Warnings.Union(Warnings)] };
}

/// <summary>What a run reports. While it trains, it has curves but no trials yet.</summary>
internal sealed record RunResult(IReadOnlyList<Series> LearningCurves, IReadOnlyList<TrialResult> Trials, double TrainSeconds = 0, double EvaluateSeconds = 0)
{
    /// <summary>
    /// Format 2 is format 1 followed by each trial's fitted values, warnings and basis, and format 3 is that followed by each trial's days.
    /// A result takes the first format that holds it, so that older releases read what they can.
    /// </summary>
    private static readonly SealedFormat Plain = new("RPRR", "run's result", 1), WithNotes = new("RPRR", "run's result", 2);
    private static readonly SealedFormat WithDays = new("RPRR", "run's result", 3);

    private bool HasDays => Trials.Any(trial => trial.Days.Count > 0);

    private bool HasNotes => HasDays || Trials.Any(trial => trial.Fitted.Count + trial.Warnings.Count + trial.Basis.Count > 0);

    public static RunResult FromBytes(byte[] bytes) => WithDays.Read(bytes, reader => new RunResult(
        ReadSeries(reader),
        reader.ReadList(() => new TrialResult(ReadMetrics(reader), ReadSeries(reader), reader.ReadBoolean() ? MapFormat.Read(reader) : null)),
        reader.ReadDouble(), reader.ReadDouble()).ReadNotes(reader).ReadDays(reader));

    public byte[] ToBytes() => (HasDays ? WithDays : HasNotes ? WithNotes : Plain).Write(writer =>
    {
        WriteSeries(writer, LearningCurves);
        writer.WriteList(Trials, trial =>
        {
            WriteMetrics(writer, trial.Metrics);
            WriteSeries(writer, trial.Series);
            writer.Write(trial.HasMap);
            if (trial.Map is { } map)
            {
                MapFormat.Write(writer, map);
            }
        });
        writer.Write(TrainSeconds);
        writer.Write(EvaluateSeconds);
        foreach (var trial in HasNotes ? Trials : [])
        {
            WriteNotes(writer, trial);
        }

        foreach (var trial in HasDays ? Trials : [])
        {
            WriteDays(writer, trial);
        }
    });

    private static void WriteMetrics(BinaryWriter writer, IReadOnlyDictionary<string, double> metrics) => writer.WriteList(metrics, metric =>
    {
        writer.Write(metric.Key);
        writer.Write(metric.Value);
    });

    private static Dictionary<string, double> ReadMetrics(BinaryReader reader) =>
        new(reader.ReadList(() => KeyValuePair.Create(reader.ReadString(), reader.ReadDouble())));

    private static void WriteDays(BinaryWriter writer, TrialResult trial) => writer.WriteList(trial.Days, result =>
    {
        writer.Write(result.Day.Day);
        writer.Write(result.Day.Size);
        writer.Write(result.Day.TrainingDays);
        WriteMetrics(writer, result.Metrics);
    });

    private RunResult ReadDays(BinaryReader reader)
    {
        DayResult ReadDay() => new(new(reader.ReadInt32(), reader.ReadDouble(), reader.ReadInt32()), ReadMetrics(reader));
        return reader.BaseStream.Position == reader.BaseStream.Length ? this
            : this with { Trials = [.. Trials.Select(trial => trial with { Days = reader.ReadList(ReadDay) })] };
    }

    private static void WriteNotes(BinaryWriter writer, TrialResult trial)
    {
        writer.WriteList(trial.Fitted, fitted =>
        {
            writer.Write(fitted.Name);
            writer.Write(fitted.Value);
            writer.Write(fitted.Min);
            writer.Write(fitted.Max);
        });
        writer.WriteList(trial.Warnings, warning =>
        {
            writer.Write(warning.Code);
            writer.Write(warning.Text);
        });
        writer.WriteList(trial.Basis, item =>
        {
            writer.Write(item.What);
            writer.Write(item.IsAssumed);
            writer.Write(item.Text);
        });
    }

    private RunResult ReadNotes(BinaryReader reader) => reader.BaseStream.Position == reader.BaseStream.Length ? this : this with
    {
        Trials =
        [
            .. Trials.Select(trial => trial with
            {
                Fitted = reader.ReadList(() => new FittedValue(reader.ReadString(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble())),
                Warnings = reader.ReadList(() => new RunWarning(reader.ReadString(), reader.ReadString())),
                Basis = reader.ReadList(() => new BasisItem(reader.ReadString(), reader.ReadBoolean(), reader.ReadString())),
            }),
        ],
    };

    private static List<Series> ReadSeries(BinaryReader reader) => reader.ReadList(() => new Series(reader.ReadString(), reader.ReadArray<double>(), reader.ReadArray<double>()));

    private static void WriteSeries(BinaryWriter writer, IReadOnlyList<Series> all) => writer.WriteList(all, series =>
    {
        writer.Write(series.Name);
        writer.WriteArray<double>(series.X);
        writer.WriteArray<double>(series.Y);
    });
}

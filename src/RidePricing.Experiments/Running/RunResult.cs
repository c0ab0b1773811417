using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Experiments.Running;

/// <summary>What one trial of a run scored, averaged over the evaluation episodes.</summary>
internal sealed record TrialResult(IReadOnlyDictionary<string, double> Metrics, IReadOnlyList<Series> Series, MapFrames? Map = null);

/// <summary>What a run reports. While it trains, it has curves but no trials yet.</summary>
internal sealed record RunResult(IReadOnlyList<Series> LearningCurves, IReadOnlyList<TrialResult> Trials, double TrainSeconds = 0, double EvaluateSeconds = 0)
{
    private static readonly SealedFormat Format = new("RPRR", "run's result", 1);

    public static RunResult FromBytes(byte[] bytes) => Format.Read(bytes, reader => new RunResult(
        ReadSeries(reader),
        reader.ReadList(() => new TrialResult(
            new Dictionary<string, double>(reader.ReadList(() => KeyValuePair.Create(reader.ReadString(), reader.ReadDouble()))),
            ReadSeries(reader), reader.ReadBoolean() ? MapFormat.Read(reader) : null)),
        reader.ReadDouble(), reader.ReadDouble()));

    public byte[] ToBytes() => Format.Write(writer =>
    {
        WriteSeries(writer, LearningCurves);
        writer.WriteList(Trials, trial =>
        {
            writer.WriteList(trial.Metrics, metric =>
            {
                writer.Write(metric.Key);
                writer.Write(metric.Value);
            });
            WriteSeries(writer, trial.Series);
            writer.Write(trial.Map is not null);
            if (trial.Map is not null)
            {
                MapFormat.Write(writer, trial.Map);
            }
        });
        writer.Write(TrainSeconds);
        writer.Write(EvaluateSeconds);
    });

    private static List<Series> ReadSeries(BinaryReader reader) => reader.ReadList(() => new Series(reader.ReadString(), reader.ReadArray<double>(), reader.ReadArray<double>()));

    private static void WriteSeries(BinaryWriter writer, IReadOnlyList<Series> all) => writer.WriteList(all, series =>
    {
        writer.Write(series.Name);
        writer.WriteArray<double>(series.X);
        writer.WriteArray<double>(series.Y);
    });
}

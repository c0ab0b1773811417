using RidePricing.Trips.Rows;

namespace RidePricing.Trips.Cleaning;

/// <summary>Reads the tables of one import, and keeps or drops each row.</summary>
internal sealed class TableReader(TripBuffer kept)
{
    private const int RowsPerProgressReport = 1 << 16;

    public DropTally Dropped { get; } = new();

    public Plausibility Plausibility { get; } = new();

    /// <summary>Trips that a kept row counts, but whose drawn ends broke a rule.</summary>
    public long LostCopies { get; private set; }

    public FileReport Read(ImportPlan plan, TablePart part, Action<double> progress)
    {
        var (table, head, parser, scales) = (part.Table, plan.Head, plan.Parser, plan.Scales);
        var headerLine = plan.Parts.Count > 1 ? part.HeaderLine : head.Line;
        var typicalFare = plan.Parts.Count > 1 ? TableScales.TypicalFareOf(table, headerLine, head, parser) : scales.TypicalFare;
        var rules = new CleaningRules(scales.Distance ?? DistanceUnit.Km, scales.Duration ?? DurationUnit.Seconds, typicalFare);
        var keptBefore = kept.Count;
        long count = 0;
        using var rows = table.Open();
        while (rows.Read())
        {
            if (rows.Line <= headerLine)
            {
                continue;
            }

            var reason = parser.Read(rows, out var raw);
            reason = reason != DropReason.None ? reason : parser.Counts is null ? Keep(plan, rules, rows, raw) : KeepCounted(plan, rules, rows, raw);
            if (reason != DropReason.None)
            {
                Dropped.Add(reason, table.Name, rows.Line);
            }

            if (++count % RowsPerProgressReport == 0)
            {
                progress(rows.Progress);
            }
        }

        return new(table.Name, head.Layout?.Name, count, kept.Count - keptBefore, plan.Mapping, plan.Units) { Unused = plan.Unused };
    }

    private DropReason Keep(ImportPlan plan, CleaningRules rules, IRowSource row, in RawTrip raw)
    {
        if (rules.Clean(raw, out var trip) is not DropReason.None and var reason)
        {
            return reason;
        }

        if (kept.Count == ImportLimits.Trips)
        {
            throw plan.Head.Refusal($"The data set passes the limit of {ImportLimits.Trips:N0} trips. Import a shorter period.",
                plan.Parts.Count > 1 ? null : row.Line);
        }

        kept.Add(trip, plan.Details?.Read(row, raw));
        Plausibility.Add(raw);
        return DropReason.None;
    }

    /// <summary>A row is dropped only when none of its trips is kept.</summary>
    private DropReason KeepCounted(ImportPlan plan, CleaningRules rules, IRowSource row, in RawTrip raw)
    {
        var (lost, cause) = (0, DropReason.None);
        for (var index = 0; index < raw.Count; index++)
        {
            var copy = plan.Parser.Counts!.Copy(raw, index);
            plan.Parser.Places.Read(row, ref copy);
            if (Keep(plan, rules, row, copy) is not DropReason.None and var reason)
            {
                (lost, cause) = (lost + 1, reason);
            }
        }

        LostCopies += lost < raw.Count ? lost : 0;
        return lost < raw.Count ? DropReason.None : cause;
    }
}

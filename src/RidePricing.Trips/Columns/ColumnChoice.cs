using System.Text;
using System.Text.RegularExpressions;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Columns;

/// <summary>Finds a role's column by its name and, where the name is not enough, by its first cells.</summary>
internal sealed partial class ColumnChoice(TableHead head, string[] squashed, ColumnMapping mapping)
{
    private const int CellsTried = 50;

    /// <summary>The columns that fit a role best, among those that have none yet. More than one is a question for the user.</summary>
    /// <param name="role">The role.</param>
    /// <param name="isSureOnly">All roles first take their sure names, so that no guess takes a column from one.</param>
    public int[] Candidates(Role role, bool isSureOnly)
    {
        if (!IsWanted(role, isSureOnly))
        {
            return [];
        }

        var patterns = ColumnNames.PatternsOf(role).Where(pattern => role == Role.Start || IsBareEnd(role, pattern) || (pattern.Trust == Trust.Sure) == isSureOnly);
        var found = patterns.Select(pattern => Array.FindAll(Named(pattern), column => Fits(role, pattern.Trust, column)))
            .FirstOrDefault(columns => columns.Length > 0);

        // Dates alone are no start, but naming their column makes the better question.
        return found ?? (role == Role.Start ? [.. patterns.Where(pattern => pattern.Trust == Trust.Sure).SelectMany(Named).Take(1)] : []);
    }

    private static bool IsBareEnd(Role role, NamePattern pattern) => role == Role.End && pattern.Trust == Trust.Likely;

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private int[] Named(NamePattern pattern) => [.. Enumerable.Range(0, squashed.Length).Where(column => pattern.Fits(squashed[column]) && !head.IsTaken(column))];

    private bool IsWanted(Role role, bool isSureOnly) => role switch
    {
        Role.Date => head.Sample.Any(row => row.Time(head[Role.Start]) is { HasDate: false })
            || Most(head[Role.Start], (row, column) => TimeForms.IsSmallNumber(row, column) || TimeForms.ZeroOf(row.Time(column)) is not null),
        _ when isSureOnly => true,

        // An end time and a duration say the same, so a guess at one does not replace the other.
        Role.End => !head.Has(Role.Duration),
        Role.Duration => !head.Has(Role.End),
        Role.PickupPoint or Role.DropoffPoint => !head.HasCoordinates,
        Role.Route => !head.HasCoordinates && !head.HasPoints,
        Role.PickupZone or Role.DropoffZone => !head.HasCoordinates && !head.HasPoints && !head.Has(Role.Route),
        Role.Request => mapping.Wait is null or ColumnMapping.None,
        Role.Wait => mapping.Request is null or ColumnMapping.None,

        // Chicago's companies are dozens of taxi owners' associations, which riders do not choose among as they do among platforms.
        Role.Provider => head.Layout != KnownLayout.Chicago,
        _ => true,
    };

    private bool Fits(Role role, Trust trust, int column) => (role, trust) switch
    {
        (Role.Start or Role.End, Trust.Sure) => !HoldsDatesAlone(column),
        (Role.Date, Trust.Sure) => !Filled(column).Any() || Filled(column).Any(row => row.Time(column) is { HasDate: true }),

        // "trip_s" is in seconds, but "trips" is a count.
        (Role.Duration, Trust.Sure) => head.Names[column].ToLowerInvariant() is not ("trips" or "rides"),
        (_, Trust.Sure) => true,
        (Role.Start, Trust.Likely) => Most(column, (row, at) => row.Time(at) is not null || TimeForms.IsSmallNumber(row, at)),

        // Beside "rq_time", FleetPy's "start" and "end" are nodes.
        (Role.End, Trust.Likely) when head.Has(Role.Start) && squashed[head[Role.Start]] is "start" or "pickup" => true,
        (Role.Start or Role.End or Role.Request, _) => HoldsMoments(column),
        (Role.Date, _) => Most(column, (row, at) => row.Time(at) is { HasDate: true, HasTime: false } && !TimeForms.IsSmallNumber(row, at)),
        (Role.PickupPoint or Role.DropoffPoint, _) => Most(column, (row, at) => PointText.Count(row[at], mayBeEncoded: false) == 1),
        (Role.Route, _) => Most(column, (row, at) => PointText.Count(row[at], mayBeEncoded: true) > 1, share: 0.25),
        (Role.PickupZone or Role.DropoffZone, _) => !Most(column, (row, at) => row.Time(at) is { HasTime: true }),
        (Role.Duration or Role.Wait, _) => Most(column, (row, at) => IsNumber(row, at) || UnitText.TryReadSeconds(Bytes(row[at]), DecimalMark.Point, out _)
            || UnitText.TryReadPair(Bytes(row[at]), out _)),
        (Role.Distance, _) => Most(column, (row, at) => IsNumber(row, at) || UnitText.TryReadDistance(Bytes(row[at]), DecimalMark.Point, out _, out _)),
        (Role.Count, Trust.Loose) => Most(column, IsNumber)
            && Most(head[Role.Start], (row, at) => TimeForms.IsSmallNumber(row, at) || row.Time(at)?.Seconds % 300 == 0, share: 0.99),
        (Role.Status, _) => RowStatus.CanBe(squashed[column], Filled(column).Select(row => row[column])),
        (Role.Provider, _) => !Filled(column).Any(row => Device().IsMatch(row[column])),
        _ => Most(column, IsNumber),
    };

    private static bool IsNumber(SampleRow row, int column) => double.IsFinite(row.Number(column));

    /// <summary>Five digits may be a spreadsheet's day or seconds from midnight, so there the name decides.</summary>
    private bool HoldsDatesAlone(int column) => Filled(column).Where(row => row.Time(column) is not null).ToList() is [_, ..] dated
        && dated.TrueForAll(row => row.Time(column) is { HasTime: false } && (!TimeForms.IsSmallNumber(row, column) || TimeForms.NamesADate(squashed[column])));

    /// <summary>A bare number is a time only under a name that says so, and a column of midnights holds dates.</summary>
    private bool HoldsMoments(int column) =>
        Most(column, (row, at) => IsNumber(row, at)
            ? TimeWord().IsMatch(squashed[at]) && (row.Time(at) is { HasTime: true } || (TimeForms.IsSmallNumber(row, at) && !HasDatedRival(at)))
            : row.Time(at) is { HasTime: true })
        && !Filled(column).All(row => row.Time(column) is { HasDate: true } time && time.Seconds % Core.Trips.Trip.SecondsPerDay == 0 && !IsNumber(row, column));

    /// <summary>Beside real dates and times, "pickup_seconds" is a length of time and no moment.</summary>
    private bool HasDatedRival(int column) => Enumerable.Range(0, squashed.Length).Any(other => other != column
        && Most(other, (row, at) => !IsNumber(row, at) && row.Time(at) is { HasDate: true, HasTime: true }));

    private IEnumerable<SampleRow> Filled(int column) => head.Sample.Where(row => !FieldText.IsMissing(Bytes(row[column]))).Take(CellsTried);

    private bool Most(int column, Func<SampleRow, int, bool> fits, double share = 0.5) =>
        Filled(column).ToList() is var rows && rows.Count(row => fits(row, column)) > share * rows.Count;

    [GeneratedRegex("time|stamp|date|^t(req|dep|arr|drop)|(?<!l)(at|ts|dt|sec|secs|seconds|unix|epoch)$")]
    private static partial Regex TimeWord();

    [GeneratedRegex("^(ios|android|iphone|web|mobile|desktop|app|phone)$", RegexOptions.IgnoreCase)]
    private static partial Regex Device();
}

using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Columns;

/// <summary>Tells the ways in which simulators write times with no real date.</summary>
internal static class TimeForms
{
    public const long LongestSimulation = 366L * Trip.SecondsPerDay;

    /// <summary>1899-12-30, from which spreadsheets count. Data frames put a bare time two days later.</summary>
    private const long SpreadsheetZero = -25_569L * Trip.SecondsPerDay;

    /// <summary>A spreadsheet's days of 1990, 2000, 2040 and 2100.</summary>
    private const double FirstDay = 32_874, FirstUsualDay = 36_526, LastUsualDay = 51_136, LastDay = 73_051;

    /// <summary>As days that is four years, and as seconds 25 minutes.</summary>
    private const double WidestSpanOfDays = 1500;

    /// <summary>Smaller numbers may be the minutes or hours of a day or 0830, and larger ones milliseconds.</summary>
    private const double SurelySeconds = 2400, MostSeconds = 40.0 * Trip.SecondsPerDay;

    /// <summary>A number that is neither Unix time nor a date such as 20240315.</summary>
    public static bool IsSmallNumber(SampleRow row, int column) => row.Number(column, MarkOf(row[column])) is >= 0 and < 1e8 and var number
        && (number < 1e7 || row.Time(column) is not { } date || !CityClock.IsInRange(date));

    public static bool NamesADate(string squashed) => squashed.EndsWith("date", StringComparison.Ordinal)
        || squashed.EndsWith("day", StringComparison.Ordinal) && !squashed.EndsWith("ofday", StringComparison.Ordinal);

    /// <summary>The midnight from which a clock with no real date counts; null for any other time.</summary>
    public static long? ZeroOf(Stamp? time) => time switch
    {
        { HasDate: true, HasTime: true, Seconds: >= 0 and < LongestSimulation } => 0,
        { HasDate: true, HasTime: true, Seconds: >= SpreadsheetZero and < SpreadsheetZero + (3 * Trip.SecondsPerDay) and var seconds } =>
            seconds - ((seconds - SpreadsheetZero) % Trip.SecondsPerDay),
        _ => null,
    };

    /// <summary>The zero of a table whose starts are dated 1970 or 1900. One full hour over and over is a missing value instead.</summary>
    public static long? ZeroOf(TableHead head)
    {
        var starts = head.Sample.Select(row => row.Time(head[Role.Start])).OfType<Stamp>().ToList();
        var undated = starts.FindAll(start => ZeroOf(start) is not null);
        var isClock = undated.Count > 0.9 * starts.Count && undated.Exists(start => start != undated[0] || start.Seconds % 3600 != 0);
        return isClock ? undated.Min(start => ZeroOf(start)) : null;
    }

    /// <summary>What the start column's numbers count; null when it holds anything else.</summary>
    /// <exception cref="ImportQuestion">They can be read in several ways.</exception>
    public static TimeCount? CountOf(Table table, TableHead head, ImportOptions options)
    {
        var column = head[Role.Start];
        var small = head.Sample.FindAll(row => IsSmallNumber(row, column));
        if (small.Count == 0 || small.Count <= head.Sample.Count(row => row.Time(column) is not null && !IsSmallNumber(row, column)))
        {
            return null;
        }

        if ((options.TimeCount ?? Named(head.NameOf(Role.Start))) is { } known)
        {
            return known;
        }

        double[] numbers = [.. small.Select(row => row.Number(column, MarkOf(row[column])))];
        var inCalendar = Array.FindAll(numbers, number => number is >= FirstDay and < LastDay);
        var mayBeDays = inCalendar.Length > numbers.Length / 2 && (numbers.Any(number => !double.IsInteger(number * 100)) || Span(inCalendar) < WidestSpanOfDays);
        if (mayBeDays && NamesADate(ColumnNames.Squash(head.NameOf(Role.Start))) && numbers.All(double.IsInteger))
        {
            return null;
        }

        var lengths = small.Select(row => row.Number(head[Role.End], MarkOf(row[column])) - row.Number(column, MarkOf(row[column])))
            .Where(length => length > 0).ToList();
        var length = lengths.Count > 0 ? UsualExtent.Median(lengths) : double.NaN;
        var hasFineFractions = numbers.Any(number => Math.Abs(number - Math.Round(number, 2)) > 1e-7);
        if (mayBeDays && (length < 1 || (!(length >= 1) && hasFineFractions && Span(inCalendar) < WidestSpanOfDays
            && UsualExtent.Median(inCalendar) is >= FirstUsualDay and < LastUsualDay)))
        {
            return TimeCount.SpreadsheetDays;
        }

        var areSeconds = length >= 1 || !mayBeDays || (!hasFineFractions && Span(inCalendar) >= WidestSpanOfDays);
        return areSeconds && !LookLikeClocks(numbers) && Largest(table, head) is > SurelySeconds and < MostSeconds ? TimeCount.Seconds
            : throw head.Ask("timeCount", $"The column {Wording.Quote(head.NameOf(Role.Start))} holds numbers such as {Wording.Quote(small[0][column])}. What do they count?", small[0].Line);
    }

    /// <summary>MATSim and timetables go on past midnight with 25:10:00.</summary>
    public static bool TryReadPastMidnight(ReadOnlySpan<byte> text, out Stamp stamp)
    {
        var seconds = -1.0;
        var isRead = text.Contains((byte)':') && UnitText.TryReadSeconds(text, DecimalMark.Point, out seconds) && seconds is >= 0 and < LongestSimulation;
        stamp = new(isRead ? (long)seconds : 0, HasDate: false);
        return isRead;
    }

    /// <summary>A time has no thousands, so a lone comma is its decimal mark.</summary>
    public static DecimalMark MarkOf(ReadOnlySpan<byte> text) =>
        text.Contains((byte)',') && text.Length - text.IndexOf((byte)',') != 4 && !text.Contains((byte)'.') ? DecimalMark.Comma : DecimalMark.Point;

    private static DecimalMark MarkOf(string text) => MarkOf(System.Text.Encoding.UTF8.GetBytes(text));

    private static TimeCount? Named(string name) => ColumnNames.Squash(name) switch
    {
        "rqtime" or "treq" => TimeCount.Seconds,
        var letters when letters.Contains("hhmmss", StringComparison.Ordinal) => TimeCount.Hhmmss,
        var letters when letters.Contains("hhmm", StringComparison.Ordinal) => TimeCount.Hhmm,
        var letters when letters.Contains("hour", StringComparison.Ordinal) => TimeCount.Hours,
        var letters when letters.EndsWith("timems", StringComparison.Ordinal) => TimeCount.Milliseconds,
        _ => ColumnNames.DurationUnitOf(name) switch
        {
            DurationUnit.Seconds => TimeCount.Seconds,
            DurationUnit.Minutes => TimeCount.Minutes,
            DurationUnit.Hours => TimeCount.Hours,
            _ => null,
        },
    };

    private static double Span(double[] numbers) => numbers.Max() - numbers.Min();

    /// <summary>As 92308 for 09:23:08. A third of all counts of seconds look so, but hardly five in a row.</summary>
    private static bool LookLikeClocks(double[] numbers) =>
        numbers.Distinct().Count() >= 5 && numbers.All(number => double.IsInteger(number) && number <= 240_000 && number % 100 < 60 && number % 10_000 < 6000);

    /// <summary>A sorted file starts with small numbers, so this reads until it meets a telling one.</summary>
    private static double Largest(Table table, TableHead head)
    {
        var largest = head.Sample.Where(row => IsSmallNumber(row, head[Role.Start])).Max(row => row.Number(head[Role.Start], MarkOf(row[head[Role.Start]])));
        using var rows = table.Open();
        while (largest <= SurelySeconds && rows.Read())
        {
            var text = rows[head[Role.Start]];
            largest = rows.Line > head.Line && NumberText.TryRead(text, MarkOf(text), out var number) && number > largest ? number : largest;
        }

        return largest;
    }
}

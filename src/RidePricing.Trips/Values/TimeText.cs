using System.Text;
using RidePricing.Core.Trips;

namespace RidePricing.Trips.Values;

/// <summary>A time as a file writes it.</summary>
/// <param name="Seconds">Since 1970-01-01 on the writer's clock, or since midnight if there is no date.</param>
/// <param name="OffsetSeconds">How far that clock is ahead of UTC, when the text says.</param>
/// <param name="HasDate">False for a bare time of day.</param>
/// <param name="HasTime">False for a bare date.</param>
internal readonly record struct Stamp(long Seconds, int? OffsetSeconds = null, bool HasDate = true, bool HasTime = true);

/// <summary>Dates and times in their common spellings, whatever the server's locale. Fractions of a second are cut.</summary>
internal static class TimeText
{
    private const int ExcelEpochDay = 25_569;
    private static readonly string[] Months = ["january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december"];
    private static readonly string[] Fillers = ["t", "at", "st", "nd", "rd", "th", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    public static bool TryRead(ReadOnlySpan<byte> text, DateOrder order, out Stamp stamp)
    {
        if (text is [_, _, _, _, (byte)'-', _, _, (byte)'-', _, _, (byte)' ' or (byte)'T', _, _, (byte)':', _, _, (byte)':', _, _])
        {
            var century = TwoDigits(text, 0);
            var year = TwoDigits(text, 2);
            stamp = default;
            return year >= 0 && TryCompose((century * 100) + year, TwoDigits(text, 5), TwoDigits(text, 8), TwoDigits(text, 11), TwoDigits(text, 14), TwoDigits(text, 17), out stamp);
        }

        return TryReadCount(text, out stamp) || TryReadWords(text, order, out stamp);
    }

    /// <summary>False for a date that may start with its day or its month, as 01/01/2024 does though both readings agree.</summary>
    public static bool HasFixedOrder(ReadOnlySpan<byte> text) =>
        text is not ([_, (byte)'/' or (byte)'-' or (byte)' ', >= (byte)'0' and <= (byte)'9', ..] or [_, _, (byte)'/' or (byte)'-' or (byte)' ', >= (byte)'0' and <= (byte)'9', ..]);

    private static int TwoDigits(ReadOnlySpan<byte> text, int at) =>
        (uint)(text[at] - '0') <= 9 && (uint)(text[at + 1] - '0') <= 9 ? ((text[at] - '0') * 10) + text[at + 1] - '0' : -1;

    private static bool TryCompose(int year, int month, int day, int hour, int minute, int second, out Stamp stamp)
    {
        var isValid = year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            && ((uint)hour < 24 || (hour, minute, second) == (24, 0, 0)) && (uint)minute < 60 && (uint)second < 60;
        stamp = isValid ? new(((long)(new DateOnly(year, month, day).DayNumber - UsualExtent.Epoch.DayNumber) * Trip.SecondsPerDay) + (hour * 3600) + (minute * 60) + second) : default;
        return isValid;
    }

    /// <summary>A bare number: spreadsheet days, 20240131 with or without its time, or Unix time from seconds to nanoseconds.</summary>
    private static bool TryReadCount(ReadOnlySpan<byte> text, out Stamp stamp)
    {
        stamp = default;
        var length = text.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is >= 0 and var end ? end : text.Length;
        if (length < 5 || (length < text.Length && (text[length] is not ((byte)'.' or (byte)',') || text[(length + 1)..].ContainsAnyExceptInRange((byte)'0', (byte)'9')))
            || !long.TryParse(text[..length], out var count))
        {
            return false;
        }

        switch (length)
        {
            case 5 when NumberText.TryRead(text, text.Contains((byte)',') ? DecimalMark.Comma : DecimalMark.Point, out var days):
                stamp = new((long)Math.Round((days - ExcelEpochDay) * Trip.SecondsPerDay), HasTime: length < text.Length);
                return true;
            case 8 or 14:
            case 12 when text[0] <= '2':
                var digits = count * (length == 8 ? 1_000_000 : length == 12 ? 100 : 1);
                var (date, time) = ((int)(digits / 1_000_000), (int)(digits % 1_000_000));
                var isValid = TryCompose(date / 10_000, date / 100 % 100, date % 100, time / 10_000, time / 100 % 100, time % 100, out stamp);
                stamp = stamp with { HasTime = length > 8 };
                return isValid;
            case 9 or 10 or 12 or 13 or 15 or 16 or 18 or 19:
                stamp = new(count / (length <= 10 ? 1 : length <= 13 ? 1000 : length <= 16 ? 1_000_000 : 1_000_000_000), OffsetSeconds: 0);
                return true;
            default:
                return false;
        }
    }

    private static bool TryReadWords(ReadOnlySpan<byte> text, DateOrder order, out Stamp stamp)
    {
        stamp = default;
        var parts = new Parts(stackalloc int[3], stackalloc int[3]);
        for (var at = 0; at < text.Length;)
        {
            var from = at;
            if (char.IsAsciiDigit((char)text[at]))
            {
                var number = ReadDigits(text, ref at);
                if (!parts.AddNumber(text, number, from, ref at))
                {
                    return false;
                }
            }
            else if (char.IsAsciiLetter((char)text[at]))
            {
                while (at < text.Length && char.IsAsciiLetter((char)text[at]))
                {
                    at++;
                }

                if (!parts.AddWord(text[from..at]))
                {
                    return false;
                }
            }
            else
            {
                at++;
            }
        }

        return parts.TryFinish(order, out stamp);
    }

    private static int ReadDigits(ReadOnlySpan<byte> text, ref int at)
    {
        var number = 0;
        for (; at < text.Length && char.IsAsciiDigit((char)text[at]); at++)
        {
            number = number < 100_000_000 ? (number * 10) + text[at] - '0' : number;
        }

        return number;
    }

    /// <summary>The name that a word spells out or shortens to three letters or more.</summary>
    private static int IndexOfName(string[] names, ReadOnlySpan<byte> word)
    {
        for (var i = 0; i < names.Length; i++)
        {
            if (word.Length <= names[i].Length && word.Length >= Math.Min(3, names[i].Length) && Ascii.EqualsIgnoreCase(word, names[i].AsSpan(0, word.Length)))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>The pieces of a date and time, gathered from left to right.</summary>
    private ref struct Parts(Span<int> date, Span<int> time)
    {
        private readonly Span<int> _date = date;
        private readonly Span<int> _time = time;
        private int _dateCount;
        private int _timeCount;
        private int _namedMonth;
        private bool _isYearFirst;
        private bool _isDotted;
        private bool? _isAfternoon;
        private int? _offsetSeconds;

        public bool AddNumber(ReadOnlySpan<byte> text, int number, int from, ref int at)
        {
            var (before, after, length) = (from > 0 ? (char)text[from - 1] : ' ', at < text.Length ? (char)text[at] : ' ', at - from);
            var isDateWhole = _dateCount == (_namedMonth > 0 ? 2 : 3);
            if (_timeCount >= 2 && before is '+' or '-' && (isDateWhole || _dateCount == 0))
            {
                var (hours, minutes) = length > 2 ? Math.DivRem(number, 100) : (number, 0);
                if (after == ':')
                {
                    at++;
                    minutes = ReadDigits(text, ref at);
                }

                _offsetSeconds = (before == '-' ? -60 : 60) * ((hours * 60) + minutes);
                return hours <= 14 && minutes < 60;
            }

            if (_timeCount == 3 && before is '.' or ',')
            {
                return true;
            }

            if (_timeCount < 3 && length <= 2 && (isDateWhole || before == ':' || after == ':'))
            {
                _time[_timeCount++] = number;
            }
            else if (isDateWhole && _timeCount == 0 && length == 6)
            {
                (_time[0], _time[1], _time[2], _timeCount) = (number / 10_000, number / 100 % 100, number % 100, 3);
            }
            else if (_dateCount == 0 && length == 8)
            {
                (_date[0], _date[1], _date[2], _dateCount, _isYearFirst) = (number / 10_000, number / 100 % 100, number % 100, 3, true);
            }
            else if (!isDateWhole && _dateCount < 3 && length is 1 or 2 or 4)
            {
                _isYearFirst |= _dateCount == 0 && length == 4;
                _isDotted |= _dateCount == 0 && after == '.';
                _date[_dateCount++] = number;
            }
            else
            {
                return false;
            }

            return true;
        }

        public bool AddWord(ReadOnlySpan<byte> word)
        {
            if (_timeCount > 0 && word is [_] or [_, (byte)'m' or (byte)'M'] && (word[0] | 0x20) is 'a' or 'p')
            {
                _isAfternoon = (word[0] | 0x20) == 'p';
            }
            else if (Ascii.EqualsIgnoreCase(word, "Z"u8) || Ascii.EqualsIgnoreCase(word, "UTC"u8) || Ascii.EqualsIgnoreCase(word, "GMT"u8))
            {
                _offsetSeconds ??= 0;
            }
            else if (_namedMonth == 0 && IndexOfName(Months, word) is >= 0 and var month)
            {
                _namedMonth = month + 1;
            }
            else
            {
                // The second letter of "p.m." comes as a word of its own.
                return IndexOfName(Fillers, word) >= 0 || (_isAfternoon is not null && word is [(byte)'m' or (byte)'M']);
            }

            return true;
        }

        public readonly bool TryFinish(DateOrder order, out Stamp stamp)
        {
            stamp = default;
            var hasDate = _dateCount > 0 || _namedMonth > 0;
            if ((hasDate ? _dateCount != (_namedMonth > 0 ? 2 : 3) : _timeCount == 0) || (_isAfternoon is null ? _timeCount == 1 : _time[0] > 12))
            {
                return false;
            }

            var (year, month, day) = (hasDate, _namedMonth > 0, _isYearFirst) switch
            {
                (false, _, _) => (1970, 1, 1),
                (_, true, true) => (_date[0], _namedMonth, _date[1]),
                (_, true, false) => (_date[1], _namedMonth, _date[0]),
                (_, _, true) => (_date[0], _date[1], _date[2]),

                // No country writes the month first with dots.
                _ when _isDotted || order == DateOrder.DayFirst => (_date[2], _date[1], _date[0]),
                _ => (_date[2], _date[0], _date[1]),
            };
            year += _isYearFirst || year >= 100 ? 0 : year < 70 ? 2000 : 1900;
            var hour = _isAfternoon is { } isAfternoon ? (_time[0] % 12) + (isAfternoon ? 12 : 0) : _time[0];
            var isValid = TryCompose(year, month, day, hour, _time[1], _time[2], out stamp);
            stamp = new(stamp.Seconds, _offsetSeconds, hasDate, _timeCount > 0);
            return isValid;
        }
    }
}

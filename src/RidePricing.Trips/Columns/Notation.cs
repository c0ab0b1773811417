using RidePricing.Core;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Columns;

/// <summary>Tells how a table writes its numbers and times, and asks where it cannot be told.</summary>
internal static class Notation
{
    private const int EnoughDates = 200;

    public static readonly Role[] Numbers =
        [Role.PickupLatitude, Role.PickupLongitude, Role.DropoffLatitude, Role.DropoffLongitude, Role.Duration, Role.Distance, Role.Fare];

    /// <summary>The mark that a column's own numbers show, or else that of the other columns.</summary>
    public static DecimalMark MarkOf(TableHead head, Role role, ImportOptions options)
    {
        if ((options.DecimalMark ?? Shown(head, [role]) ?? Shown(head, Numbers)) is { } mark)
        {
            return mark;
        }

        return head.Sample.Find(row => NumberText.IsAmbiguous(UnitText.NumberIn(row[head[role]]))) is { } unclear
            ? throw head.Ask("decimalMark", $"Does {Wording.Quote(unclear[head[role]])} have decimals or thousands?", unclear.Line)
            : DecimalMark.Point;
    }

    /// <summary>Null when the dates read the same either way. A sorted month shows its order only on the 13th, so this may read far.</summary>
    public static DateOrder? OrderOf(Table table, TableHead head, int column, ImportOptions options)
    {
        if (options.DateOrder is not null)
        {
            return options.DateOrder;
        }

        using var rows = table.Open();
        (string Text, long Line)? unclear = null, dayFirst = null, monthFirst = null;
        int days = 0, months = 0, plain = 0;
        while (days + months < EnoughDates && plain < EnoughDates && rows.Read())
        {
            if (rows.Line <= head.Line)
            {
                continue;
            }

            var text = rows[column];
            switch (TimeText.TryRead(text, DateOrder.DayFirst, out var byDay), TimeText.TryRead(text, DateOrder.MonthFirst, out var byMonth))
            {
                case (true, false):
                    days++;
                    dayFirst ??= (FieldText.Decode(text), rows.Line);
                    break;
                case (false, true):
                    months++;
                    monthFirst ??= (FieldText.Decode(text), rows.Line);
                    break;
                case (true, true) when byDay != byMonth:
                    unclear ??= (FieldText.Decode(text), rows.Line);
                    break;
                case (true, true) when unclear is null && TimeText.HasFixedOrder(text):
                    plain++;
                    break;
            }
        }

        return days > 10 * months ? DateOrder.DayFirst : months > 10 * days ? DateOrder.MonthFirst
            : (dayFirst, monthFirst) is ({ } one, { } other)
                ? throw head.Ask("dateOrder", $"{Wording.Quote(one.Text)} starts with the day, but {Wording.Quote(other.Text)} {(table.Locate?.Invoke(other.Line) is { } place ? $"in {place.File}" : $"on line {other.Line}")} with the month. Which is right?", one.Line)
            : unclear is { } date
                ? head.Layout?.DateOrder ?? throw head.Ask("dateOrder", $"Does {Wording.Quote(date.Text)} start with the day or the month? No date in the file tells.", date.Line)
            : null;
    }

    public static DecimalMark? Shown(TableHead head, Role[] roles) =>
        head.Sample.SelectMany(row => roles.Select(role => NumberText.MarkOf(UnitText.NumberIn(row[head[role]])))).OfType<DecimalMark>().Take(100)
            .CountBy(mark => mark).OrderByDescending(votes => votes.Value).Select(votes => (DecimalMark?)votes.Key).FirstOrDefault();
}

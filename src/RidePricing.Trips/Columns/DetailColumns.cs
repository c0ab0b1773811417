using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Cleaning;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Columns;

/// <summary>Reads a trip's wait, driver's pay and provider. A bad value among these is unknown, and costs no trip.</summary>
internal sealed class DetailColumns
{
    public static readonly Role[] Roles = [Role.Request, Role.Wait, Role.DriverPay, Role.Provider];

    /// <summary>Riders wait some minutes: a median below this is in minutes, and one above it in seconds.</summary>
    private const double MostMinutes = 40;

    private readonly TableHead _head;
    private readonly TripTimes _times;
    private readonly DecimalMark _mark;
    private readonly double _secondsPerUnit;
    private readonly LabelCache<byte> _providers;

    public DetailColumns(TableHead head, TripTimes times, ImportOptions options, ProviderNames providers)
    {
        (_head, _times, _providers) = (head, times, new(providers.NumberOf));
        _mark = options.DecimalMark ?? Notation.Shown(head, [Role.Wait, Role.DriverPay]) ?? Notation.Shown(head, Notation.Numbers) ?? DecimalMark.Point;
        WaitUnit = head.Has(Role.Wait) ? options.WaitUnit ?? ColumnNames.DurationUnitOf(head.NameOf(Role.Wait)) ?? UnitBySize() : null;
        _secondsPerUnit = CleaningRules.SecondsPer(WaitUnit ?? DurationUnit.Minutes);
    }

    public DurationUnit? WaitUnit { get; }

    public TripDetail Read(IRowSource row, in RawTrip trip)
    {
        var text = row[_head[Role.Wait]];
        var wait = FieldText.IsMissing(text) ? _times.WaitOf(row, trip)
            : UnitText.TryReadSeconds(text, _mark, out var seconds) ? seconds
            : NumberText.TryRead(text, _mark, out var units) || UnitText.TryReadPair(text, out units) ? units * _secondsPerUnit
            : double.NaN;
        var hasPay = NumberText.TryRead(row[_head[Role.DriverPay]], _mark, out var pay) && pay is > 0 and < 1e9;
        var provider = row[_head[Role.Provider]];
        return new(
            wait is >= 0 and <= CleaningRules.LongestHours * 3600 ? (float)wait : TripDetail.Unknown,
            hasPay ? (float)pay : TripDetail.Unknown,
            FieldText.IsMissing(provider) ? (byte)0 : _providers[provider]);
    }

    private DurationUnit? UnitBySize()
    {
        var waits = _head.Sample.Select(row => row.Number(_head[Role.Wait], _mark)).Where(wait => wait > 0).ToList();
        if (waits.Count == 0)
        {
            return null;
        }

        var (median, name) = (UsualExtent.Median(waits), Wording.Quote(_head.NameOf(Role.Wait)));
        var unit = median <= MostMinutes ? DurationUnit.Minutes : DurationUnit.Seconds;
        _head.Note($"{name} is read as {Wording.Kebab(unit)}, since its median is {median:0.#}.");
        return unit;
    }
}

/// <summary>Numbers the providers of one import from 1, as they are met.</summary>
internal sealed class ProviderNames
{
    private const string Others = "others";

    /// <summary>The licences of New York's high-volume services.</summary>
    private static readonly Dictionary<string, string> Licences = new() { ["HV0002"] = "Juno", ["HV0003"] = "Uber", ["HV0004"] = "Via", ["HV0005"] = "Lyft" };

    private readonly List<string> _names = [];

    public IReadOnlyList<string> Names => _names;

    public byte NumberOf(string text)
    {
        var name = Licences.GetValueOrDefault(text) ?? string.Concat(Wording.Shorten(text).Where(letter => !char.IsControl(letter)));
        var index = _names.FindIndex(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (index < 0 && _names.Count < byte.MaxValue)
        {
            _names.Add(_names.Count == byte.MaxValue - 1 ? Others : name);
        }

        return (byte)(index < 0 ? _names.Count : index + 1);
    }
}

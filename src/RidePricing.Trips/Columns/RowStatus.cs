using System.Text.RegularExpressions;
using RidePricing.Core;
using RidePricing.Trips.Cleaning;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Columns;

/// <summary>Reads from a status, or from a flag such as <c>is_cancelled</c>, whether a row was a ride.</summary>
internal sealed partial class RowStatus
{
    private const int MostNamed = 5;

    private readonly TableHead _head;
    private readonly string _name;
    private readonly HashSet<string>? _completed;
    private readonly LabelCache<DropReason?> _verdicts;
    private readonly SortedSet<string> _unknown = new(StringComparer.Ordinal);

    public RowStatus(TableHead head, ImportOptions options)
    {
        (_head, _name) = (head, ColumnNames.Squash(head.NameOf(Role.Status)));
        _completed = options.Completed?.Split(',', StringSplitOptions.TrimEntries).ToHashSet(StringComparer.OrdinalIgnoreCase);
        _verdicts = new(Judge);
    }

    /// <summary>"state" and "result" mean much else, so they must show a known status.</summary>
    public static bool CanBe(string squashed, IEnumerable<string> cells) =>
        squashed is "state" or "result" ? cells.Any(cell => OfWords(ColumnNames.Squash(cell)) is not null)
        : !SuccessFlag().IsMatch(squashed) || cells.Select(ColumnNames.Squash).All(cell => cell == squashed || Flag(cell) is not null);

    public DropReason Read(IRowSource row) => _verdicts[row[_head[Role.Status]]] ?? DropReason.None;

    /// <summary>Warns of the statuses that were met and not understood.</summary>
    public void Finish()
    {
        if (_unknown.Count > 0)
        {
            var values = string.Join(", ", _unknown.Select(Wording.Quote));
            _head.Warn("unknown-status", $"Rows were kept as trips although it is not known what their {Wording.Quote(_head.NameOf(Role.Status))} means: {values}.", "completed");
        }
    }

    private static bool? Flag(string letters) => letters switch
    {
        "1" or "10" or "true" or "t" or "yes" or "y" => true,
        "false" or "f" or "no" or "n" => false,
        _ => letters.All(letter => letter == '0') ? false : null,
    };

    private static DropReason? OfWords(string letters) =>
        NotCancelled().IsMatch(letters) ? DropReason.None
        : Cancelled().IsMatch(letters) ? DropReason.Cancelled
        : Unserved().IsMatch(letters) ? DropReason.Unserved
        : Completed().IsMatch(letters) ? DropReason.None
        : null;

    private DropReason? Judge(string text)
    {
        var (letters, isMissing) = (ColumnNames.Squash(text), FieldText.IsMissing(System.Text.Encoding.UTF8.GetBytes(text)));
        var verdict = _name.Contains("cancel", StringComparison.Ordinal) ? isMissing || Flag(letters) == false ? DropReason.None : DropReason.Cancelled
            : isMissing ? DropReason.None
            : SuccessFlag().IsMatch(_name) && Flag(letters) is { } isDone ? isDone ? DropReason.None : DropReason.Unserved
            : OfWords(letters);
        if (_completed is not null)
        {
            return _completed.Contains(text) ? DropReason.None : verdict == DropReason.Cancelled ? verdict : DropReason.Unserved;
        }

        if (verdict is null && _unknown.Count < MostNamed && letters != _name)
        {
            _unknown.Add(text);
        }

        return verdict;
    }

    [GeneratedRegex("(completed?|served|fulfilled|finished|successful|success)(flag)?$")]
    private static partial Regex SuccessFlag();

    [GeneratedRegex("^(not|non|un)cancel")]
    private static partial Regex NotCancelled();

    [GeneratedRegex("cancel|noshow|abort|abandon|withdrawn|void|annul|storn|取消")]
    private static partial Regex Cancelled();

    [GeneratedRegex("no(drivers?|cars?|cabs?|taxis?|vehicles?|supply|match|offer)|notfound|unavailable|reject|declin|denied|refused|expired|timed?out|fail|missed"
        + "|(un|not|in|non)(served|serviced|fulfil|match|assign|accept|complet|finish|success|met$|answered|available)|^lost$")]
    private static partial Regex Unserved();

    [GeneratedRegex("complet|finish|success|fulfil|served|droppedoff|conclu|finaliz|termin|abgeschlossen|完成|^(done|ok|ended|closed|paid|delivered|arrived|faresplit)$")]
    private static partial Regex Completed();
}

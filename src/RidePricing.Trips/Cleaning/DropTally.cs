using RidePricing.Core;

namespace RidePricing.Trips.Cleaning;

/// <summary>Counts dropped rows by reason, and remembers where the first few are.</summary>
internal sealed class DropTally
{
    private const int ExamplesPerReason = 5;
    private static readonly DropReason[] Reasons = Enum.GetValues<DropReason>();

    private readonly long[] _counts = new long[Reasons.Length];
    private readonly List<RowPlace>[] _examples = [.. Reasons.Select(_ => new List<RowPlace>())];

    private IEnumerable<DropReason> Seen => Reasons.Where(reason => _counts[(int)reason] > 0).OrderByDescending(reason => _counts[(int)reason]);

    public void Add(DropReason reason, string file, long line)
    {
        if (_counts[(int)reason]++ < ExamplesPerReason)
        {
            _examples[(int)reason].Add(new(file, line));
        }
    }

    public Dictionary<string, long> Counts() => Seen.ToDictionary(reason => Wording.Kebab(reason), reason => _counts[(int)reason]);

    public Dictionary<string, IReadOnlyList<RowPlace>> Examples() =>
        Seen.ToDictionary(reason => Wording.Kebab(reason), IReadOnlyList<RowPlace> (reason) => _examples[(int)reason]);
}

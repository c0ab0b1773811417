namespace RidePricing.Lab.Runs;

/// <summary>The waiting runs of one experiment, by their index.</summary>
internal sealed record RunLine(string ExperimentId, string User, string Queue, DateTime CreatedUtc)
{
    public SortedList<int, WaitingRun> Runs { get; } = [];

    /// <summary>How many times its estimates its runs have really taken; null before one has finished.</summary>
    public double? Slowness { get; set; }

    /// <summary>The number of the turn that it had last; 0 before its first.</summary>
    public long LastTurn { get; set; }
}

internal sealed record WaitingRun(string Id, double? EstimatedSeconds);

/// <summary>A run that holds a slot, and how long it looks like holding it.</summary>
internal sealed record HeldSlot(string User, double? SecondsLeft);

/// <summary>A waiting run's place, from 1, and about how many seconds remain until it starts.</summary>
internal sealed record QueuePlace(int Place, double? StartsInSeconds);

/// <summary>The rule of fair turns: the user with the least running, then whoever has waited longest; and that user's experiments in turn.</summary>
internal static class Turns
{
    public static RunLine? Next(IEnumerable<RunLine> lines, Func<string, int> runningOf, Func<string, long> lastTurnOf) =>
        lines.MinBy(line => Rank(line, runningOf(line.User), lastTurnOf(line.User), line.LastTurn));

    /// <summary>Plays the rule forwards. A run with no estimate leaves all later starts unknown.</summary>
    public static Dictionary<string, QueuePlace> Forecast(IEnumerable<RunLine> lines, IReadOnlyList<HeldSlot> held, int slots, Func<string, long> lastTurnOf)
    {
        // Unknown lengths count as one second, which keeps the order.
        const double Unknown = 1;
        var waiting = lines.Where(line => line.Runs.Count > 0).Select(line => new Cursor(line)).ToList();
        var users = waiting.Select(cursor => cursor.Line.User).Concat(held.Select(slot => slot.User)).Distinct()
            .ToDictionary(user => user, user => new Share { Running = held.Count(slot => slot.User == user), LastTurn = lastTurnOf(user) });
        var ends = new PriorityQueue<string?, double>(held.Select(slot => ((string?)slot.User, slot.SecondsLeft ?? Unknown)));
        ends.EnqueueRange(new string?[Math.Max(0, Math.Max(1, slots) - held.Count)], 0);

        var places = new Dictionary<string, QueuePlace>();
        var isTimed = slots > 0 && held.All(slot => slot.SecondsLeft is not null);
        for (var turn = long.MaxValue / 2; waiting.Count > 0 && ends.TryDequeue(out var leaver, out var now); turn++)
        {
            if (leaver is not null)
            {
                users[leaver].Running--;
            }

            var next = waiting.MinBy(cursor => Rank(cursor.Line, users[cursor.Line.User].Running, users[cursor.Line.User].LastTurn, cursor.LastTurn))!;
            var (run, share) = (next.Line.Runs.GetValueAtIndex(next.Taken++), users[next.Line.User]);
            places[run.Id] = new(places.Count + 1, isTimed ? now : null);
            (share.Running, share.LastTurn, next.LastTurn) = (share.Running + 1, turn, turn);
            ends.Enqueue(next.Line.User, now + ((run.EstimatedSeconds ?? Unknown) * (next.Line.Slowness ?? 1)));
            isTimed &= run.EstimatedSeconds is not null;
            if (next.Taken == next.Line.Runs.Count)
            {
                waiting.Remove(next);
            }
        }

        return places;
    }

    private static (int, long, long, DateTime) Rank(RunLine line, int running, long usersTurn, long linesTurn) => (running, usersTurn, linesTurn, line.CreatedUtc);

    private sealed class Cursor(RunLine line)
    {
        public RunLine Line => line;

        public int Taken { get; set; }

        public long LastTurn { get; set; } = line.LastTurn;
    }

    private sealed class Share
    {
        public int Running { get; set; }

        public long LastTurn { get; set; }
    }
}

using System.Diagnostics;
using System.Net;
using RidePricing.Core;

namespace RidePricing.Lab.Workers;

/// <summary>A portal's answer to a heartbeat.</summary>
/// <param name="Postgres">The connection string of the queue; null when the portal keeps its queue in memory.</param>
/// <param name="HasRuns">Whether runs wait in the worker's queues.</param>
/// <param name="Over">Those of the worker's attempts that were cancelled or replaced.</param>
internal sealed record Welcome(string? Postgres, bool HasRuns, IReadOnlyList<Attempt>? Over);

/// <summary>The portal will not have this worker, and asking again would not help.</summary>
internal sealed class TurnedAwayException(string reason) : InputException(reason);

/// <summary>Whether a worker is in touch with its portal.</summary>
internal sealed class PortalContact(PortalClient portal, TimeSpan giveUpAfter)
{
    public const string Route = "api/worker";

    /// <summary>Well within the silence after which a portal takes runs back.</summary>
    public static readonly TimeSpan BriefPatience = TimeSpan.FromSeconds(5);

    private readonly Stopwatch _sinceAnswer = Stopwatch.StartNew();

    /// <summary>Why the last heartbeat failed; null when it did not.</summary>
    public string? Trouble { get; private set; }

    public bool IsAway => Trouble is not null;

    public bool HasGivenUp => IsAway && _sinceAnswer.Elapsed > giveUpAfter;

    public TurnedAwayException? Refusal { get; private set; }

    /// <summary>Tells the portal that the worker is alive. Null when anything but the portal's welcome comes back.</summary>
    public Welcome? Greet(WorkerIdentity worker, CancellationToken stop)
    {
        try
        {
            var answer = portal.Within(BriefPatience).Send(HttpMethod.Post, $"{Route}/heartbeat", worker, null, stop);
            if (answer is { IsProblem: true, Status: HttpStatusCode.BadRequest or HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden or HttpStatusCode.Conflict })
            {
                Refusal = new($"The portal turned this worker away. {answer.Reason}");
            }

            var welcome = answer.IsSuccess ? answer.Json<Welcome>() : throw new IOException(answer.Reason);
            Trouble = null;
            _sinceAnswer.Restart();
            return welcome;
        }
        catch (IOException error)
        {
            Trouble = error.Message;
            return null;
        }
    }
}

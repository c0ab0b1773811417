using System.Runtime.InteropServices;
using RidePricing.Core;
using RidePricing.Core.Control;

namespace RidePricing.App.Pipe;

/// <summary>Asks the process at the other end of the pipe for each decision.</summary>
internal abstract class PipeController(MessagePipe pipe, Seat seat) : Controller(seat)
{
    protected MessagePipe Pipe { get; } = pipe;

    /// <summary>Tells the client the market's declarations, with the sizes and ranges of this seat.</summary>
    public void Describe(string market, string? reward = null) => Pipe.Send(Tag.Problem, new
    {
        Market = market,
        Seat.Problem.Unit,
        Seat.Units,
        Seat.Problem.Signals,
        Controls = Seat.Problem.Controls.Zip(Seat.Ranges, (lever, range) => new { lever.Name, lever.Unit, lever.Meaning, range.Min, range.Max, range.Neutral }),
        Seat.Problem.RewardParts,
        Reward = reward ?? Seat.Problem.DefaultReward,
    });

    /// <exception cref="InputException">The answer is no table of this size.</exception>
    protected void Take(Message answer, Span<double> controls)
    {
        var body = answer.BodyOf(Tag.Controls);
        var wanted = MemoryMarshal.AsBytes(controls);
        if (body.Length != wanted.Length)
        {
            var table = $"{Wording.Count(Seat.Units, "unit")} with {Wording.Count(Seat.Ranges.Count, "control")}";
            throw new InputException($"The message {Tag.Controls} has {body.Length:N0} bytes, but {wanted.Length:N0} are due for {table}.");
        }

        body.CopyTo(wanted);
    }
}

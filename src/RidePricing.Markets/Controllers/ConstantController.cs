using RidePricing.Core.Control;

namespace RidePricing.Markets.Controllers;

/// <summary>Gives every unit's only control one value.</summary>
internal class ConstantController(Seat seat, double value) : Controller(seat)
{
    protected double Value { get; set; } = value;

    public override bool Reads(int signal) => false;

    protected override void Decide(ReadOnlySpan<double> signals, Span<double> controls) => controls.Fill(Value);
}

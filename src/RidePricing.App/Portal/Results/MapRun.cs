using RidePricing.App.Portal.Maps;

namespace RidePricing.App.Portal.Results;

/// <summary>The run behind a map, as its own experiment knows it.</summary>
public sealed record MapRun(string ExperimentId, int Cell, int Seed, string Label, MapGround Ground)
{
    internal string RidesPath => $"/api/experiments/{Uri.EscapeDataString(ExperimentId)}/rides?cell={Cell}&seed={Seed}";
}

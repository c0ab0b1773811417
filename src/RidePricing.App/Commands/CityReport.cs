using RidePricing.Cities;
using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.App.Commands;

/// <summary>What <c>city inspect</c> prints. Scripts rely on these names.</summary>
internal sealed record CityReport(
    int Nodes,
    int Edges,
    int StreetNodes,
    int Trips,
    bool HoldsOutDays,
    Accuracy? Duration,
    Accuracy? Distance,
    Accuracy? Fare,
    Tariff Tariff,
    IReadOnlyList<ModelWarning> Warnings)
{
    public static CityReport Of(CityModel model, TripSet trips) => new(
        model.Graph.NodeCount,
        model.Graph.Edges.Length,
        model.StreetNodes,
        trips.Trips.Length,
        trips.IsSplitByDay,
        model.Score.Duration,
        model.Score.Distance,
        model.Score.Fare,
        model.Tariff,
        model.Warnings);

    public string ToText()
    {
        var kind = StreetNodes == 0 ? "a lattice, as there is no road file"
            : StreetNodes == Nodes ? "the streets of the road file"
            : $"streets ({Wording.Count(StreetNodes, "node")}), and a lattice where trips go beyond them";
        var heldOut = HoldsOutDays ? "every second day's" : "a random half";
        string[] lines =
        [
            $"The network has {Wording.Count(Nodes, "node")} and {Wording.Count(Edges, "edge")}: {kind}.",
            $"A fare is about {Wording.Number(Tariff.Base)} + {Wording.Number(Tariff.PerKm)} a km + {Wording.Number(Tariff.PerMinute)} a minute.",
            $"Of {Wording.Count(Trips, "trip")}, {heldOut} were held out, and predicted from their start time and ends:",
            "",
            $"{"",-19}{"this model",24}{"straight line, hourly speed",30}",
            $"{"",-10}{"trips",9}{"median error",15}{"total",9}{"median error",21}{"total",9}",
            Row("duration", Duration),
            Row("distance", Distance),
            Row("fare", Fare),
            .. Warnings.Count > 0 ? Warnings.Select(warning => warning.Text).Prepend("") : [],
        ];
        return string.Join(Environment.NewLine, lines);
    }

    private static string Row(string name, Accuracy? accuracy) => accuracy is { StraightLine: var line }
        ? $"{name,-10}{accuracy.Trips,9:N0}{accuracy.MedianError,15:0.0 %}{Signed(accuracy.Bias),9}{line.MedianError,21:0.0 %}{Signed(line.Bias),9}"
        : $"{name,-10}{0,9}   no held-out trip records it";

    private static string Signed(double share) => share.ToString("+0.0 %;-0.0 %;0.0 %");
}

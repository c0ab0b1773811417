using System.Numerics;

namespace RidePricing.Core.Trips;

/// <summary>A cell of a grid of hexagons with a corner at the top, in axial coordinates: Q runs east and R north-east.</summary>
internal readonly record struct Hexagon(int Q, int R)
{
    public const int Sides = 6;
    private static readonly Hexagon[] Steps = [new(1, 0), new(0, 1), new(-1, 1), new(-1, 0), new(0, -1), new(1, -1)];
    private static readonly double Root3 = Math.Sqrt(3);

    /// <summary>The cell that holds a point.</summary>
    public static Hexagon At(Vector2 point, double edge)
    {
        double r = point.Y / (1.5 * edge), q = (point.X / (Root3 * edge)) - (r / 2), s = -q - r;
        double roundQ = Math.Round(q), roundR = Math.Round(r), roundS = Math.Round(s);
        double offQ = Math.Abs(roundQ - q), offR = Math.Abs(roundR - r), offS = Math.Abs(roundS - s);

        // The three coordinates must sum to zero, so the one that was rounded furthest gives way.
        return offQ > offR && offQ > offS ? new((int)(-roundR - roundS), (int)roundR)
            : new((int)roundQ, (int)(offR > offS ? -roundQ - roundS : roundR));
    }

    /// <summary>The distance between the centres of neighbours.</summary>
    public static double Spacing(double edge) => Root3 * edge;

    public Vector2 Centre(double edge) => new((float)(Root3 * edge * (Q + (R / 2.0))), (float)(1.5 * edge * R));

    /// <summary>The neighbour on a side, counted anticlockwise from the east.</summary>
    public Hexagon Neighbour(int side) => new(Q + Steps[side].Q, R + Steps[side].R);

    public int StepsTo(Hexagon other) => (Math.Abs(Q - other.Q) + Math.Abs(R - other.R) + Math.Abs(Q + R - other.Q - other.R)) / 2;
}

using System.Numerics;
using CsCheck;
using RidePricing.Core.Trips;

namespace RidePricing.Tests.Core;

public class HexagonTests
{
    [Fact]
    public void A_point_lies_in_the_cell_with_the_nearest_centre() => Gen.Select(Gen.Float[-20, 20], Gen.Float[-20, 20]).Seeded().Sample((x, y) =>
    {
        var point = new Vector2(x, y);
        var cell = Hexagon.At(point, 0.46);
        Assert.All(Enumerable.Range(0, Hexagon.Sides).Select(cell.Neighbour), neighbour =>
        {
            Assert.True((cell.Centre(0.46) - point).Length() <= (neighbour.Centre(0.46) - point).Length() + 1e-4);
            Assert.Equal(Hexagon.Spacing(0.46), (cell.Centre(0.46) - neighbour.Centre(0.46)).Length(), 1e-4);
            Assert.Equal(1, cell.StepsTo(neighbour));
        });
    }, iter: 1000, threads: 1);
}

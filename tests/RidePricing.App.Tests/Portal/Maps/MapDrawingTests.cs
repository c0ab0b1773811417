using System.Runtime.InteropServices;
using RidePricing.App.Portal.Maps;
using RidePricing.Core.Contracts;

namespace RidePricing.App.Tests.Portal.Maps;

public sealed class MapDrawingTests
{
    [Fact]
    public void Routes_and_marks_go_in_order_of_frame_with_vehicles_on_top_and_set_the_bounds()
    {
        var drawing = new MapDrawing(
            new(["a", "b"])
            {
                Routes = [new(1, 3, new(0, 1), new(2, 5), LegKind.Walk), new(0, 4, new(-1, 1), new(0, 1))],
                Marks = [new(1, 3, new(7, 2), MarkKind.Vehicle), new(1, 3, new(2, 5), MarkKind.Dropoff), new(0, 4, new(0, 1), MarkKind.Pickup)],
            },
            null);

        Assert.Equal([0, 4, -1, 1, 0, 1, 0, 1, 3, 0, 1, 2, 5, 1], Floats(drawing.Routes));
        Assert.Equal([0, 4, 0, 1, 1, 1, 3, 2, 5, 2, 1, 3, 7, 2, 0], Floats(drawing.Marks));
        Assert.Equal([-1, 1, 7, 5], drawing.Bounds);
    }

    [Fact]
    public void Bounds_take_in_whole_places_and_the_outline() => Assert.Equal(
        [-1, -2, 9, 2],
        new MapDrawing(new(["a"]) { Places = [new(0, 0)], PlaceSize = new(2, 4) }, new("Area", new(0, 0), new(9, 1))).Bounds);

    [Fact]
    public void Arrows_that_lead_nowhere_or_carry_nobody_are_left_out() => Assert.Equal(
        [0, 1, 0, 2.5f],
        Floats(new MapDrawing(new(["a"]) { Arrows = [new(0, 1, 1, 9), new(0, 0, 1, 0), new(0, 1, 0, 2.5f)] }, null).Arrows));

    [Fact]
    public void A_map_opens_on_the_bulk_of_its_demand() => Assert.Equal(
        [-4, -4, 6, 7],
        new MapDrawing(new(["a"]) { Places = [new(0, 0), new(2, 3), new(90, -90)], PlaceSize = new(1), Layers = [new("asked", [50, 48, 2])] }, null)
        {
            FocusLayer = "asked",
        }.Focus!);

    [Fact]
    public void Shares_are_drawn_as_percentages() => Assert.Equal(
        [25], LayerDrawing.ShownValues(new MapFrames(["a"]) { Layers = [new("rate", [0.25f])] }, new("rate", "Rate", Metric.Share, "")));

    private static float[] Floats(byte[] bytes) => MemoryMarshal.Cast<byte, float>(bytes).ToArray();
}

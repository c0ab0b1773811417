using RidePricing.Cities;
using RidePricing.Core.Trips;
using RidePricing.Lab.Cities;

namespace RidePricing.App.Tests.Lab.Cities;

public sealed class DurationCheckTests
{
    [Fact]
    public void A_perfect_model_lies_on_the_diagonal_and_one_that_doubles_is_off_by_all_of_it()
    {
        Trip[] trips = [.. Enumerable.Range(1, 400).Select(i => new Trip((uint)(i % 2 * 3600), default, default, 60 * i, 1, 1))];
        var guessed = trips[0] with { DurationSeconds = 1e6f, Estimated = Estimated.Duration };

        var check = DurationCheck.Of([.. trips, guessed], trip => new(trip.DurationSeconds, 0, 0), trip => new(2 * trip.DurationSeconds, 0, 0))!;

        Assert.Equal(Enumerable.Range(0, 20).Select(band => (20.0 * band) + 10.5), check.Model.Select(band => band.Predicted));
        Assert.All(check.Model, band => Assert.Equal(new(band.Predicted, band.Predicted, band.Predicted - 7.5, band.Predicted + 7.5), band));
        Assert.All(check.StraightLine, band => Assert.Equal(band.Predicted / 2, band.Real));
        Assert.Equal([new(0, 0, 1), new(1, 0, 1)], check.ByHour);
        Assert.Null(DurationCheck.Of([guessed], _ => default(Prediction), _ => default));
    }
}

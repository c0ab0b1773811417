using System.Text;
using CsCheck;
using RidePricing.Trips;
using RidePricing.Trips.Values;

namespace RidePricing.Tests.Trips;

public class ValueTests
{
    [Theory]
    [InlineData(".50", 0.5)]
    [InlineData("-73.972335815429687", -73.972335815429687)]
    [InlineData("1,234", 1234)]
    [InlineData("0,234", 0.234)]
    [InlineData("1.234,5", 1234.5)]
    [InlineData("1,23,456.5", 123_456.5)]
    [InlineData("CHF 1'234.50", 1234.5)]
    [InlineData("($12.50)", -12.5)]
    [InlineData("$-3", -3)]
    [InlineData("3.5-", -3.5)]
    [InlineData("1.2345678e3", 1234.5678)]
    [InlineData("−4.5", -4.5)]
    [InlineData("4.07E+01", 40.7)]
    [InlineData("１２．５", 12.5)]
    [InlineData("NULL", double.NaN)]
    public void Numbers_are_read_as_people_write_them(string text, double expected)
    {
        Assert.True(NumberText.TryRead(Encoding.UTF8.GetBytes(text), DecimalMark.Point, out var value));
        Assert.Equal(expected, value, 1e-11);
    }

    [Fact]
    public void Plain_numbers_agree_with_the_runtime() => Gen.Select(Gen.Double[-1000, 1000], Gen.Int[0, 18]).Seeded().Sample(
        (number, decimals) => number.ToString($"F{decimals}") is var text
            && NumberText.TryRead(Encoding.UTF8.GetBytes(text), DecimalMark.Point, out var value) && Math.Abs(value - double.Parse(text)) < 1e-11,
        iter: 5000, threads: 1);

    [Theory]
    [InlineData("1.2.3")]
    [InlineData("12 km")]
    [InlineData("1.234/5678")]
    [InlineData("1.2345678:")]
    [InlineData("1 2")]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    [InlineData("$")]
    [InlineData(".")]
    public void Other_text_is_no_number(string text) => Assert.False(NumberText.TryRead(Encoding.UTF8.GetBytes(text), DecimalMark.Point, out _));

    [Theory]
    [InlineData("03/15/2024 12:05:00 AM", "2024-03-15T00:05:00")]
    [InlineData("3/15/24 12:05 p.m.", "2024-03-15T12:05:00")]
    [InlineData("March 15th, 2024 at 8pm", "2024-03-15T20:00:00")]
    [InlineData("2024年3月15日 8:05", "2024-03-15T08:05:00")]
    [InlineData("2024-03-15 08:05:09.999999999", "2024-03-15T08:05:09")]
    [InlineData("2024-02-29 24:00:00", "2024-03-01T00:00:00")]
    [InlineData("01.02.2024 08:05", "2024-02-01T08:05:00")]
    [InlineData("2023-02-29 08:00:00", null)]
    [InlineData("2024-03-15 25:00:00", null)]
    [InlineData("2024-03-15 13:00 PM", null)]
    [InlineData("2024-03-15 08", null)]
    [InlineData("2024-03-15 08:00:00 XYZ", null)]
    public void Times_are_read_or_rejected(string text, string? expected) => Assert.Equal(
        expected, TimeText.TryRead(Encoding.UTF8.GetBytes(text), DateOrder.MonthFirst, out var stamp) ? DateTime.UnixEpoch.AddSeconds(stamp.Seconds).ToString("s") : null);

    [Theory]
    [InlineData("America/New_York")]
    [InlineData("Australia/Lord_Howe")]
    [InlineData("Pacific/Auckland")]
    public void The_cached_clock_agrees_with_the_time_zone_all_year(string id)
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById(id);
        var clock = new CityClock(TimeZones.Find(id));
        for (var utc = new DateTime(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc); utc.Year == 2024; utc = utc.AddMinutes(20))
        {
            var stamp = new Stamp((long)(utc - DateTime.UnixEpoch).TotalSeconds, OffsetSeconds: 0);
            Assert.Equal(TimeZoneInfo.ConvertTimeFromUtc(utc, zone), DateTime.UnixEpoch.AddSeconds(clock.WallSeconds(stamp)));
        }
    }
}

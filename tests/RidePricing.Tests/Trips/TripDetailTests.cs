using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Running;
using RidePricing.Markets.City;
using RidePricing.Trips;
using static RidePricing.Tests.Trips.TripFixtures;

namespace RidePricing.Tests.Trips;

public class TripDetailTests
{
    private const string Details = "hvfhs_license_num,request_datetime,driver_pay";

    /// <summary>Two days of one evening hour. Every fourth trip is Lyft's, riders wait 4 or 6 minutes, and drivers get 78 %.</summary>
    private static readonly string[] Rows = [.. Enumerable.Range(0, 400).Select(i =>
    {
        var (start, fare) = (new DateTime(2024, 3, 12 + (i / 200), 18, 0, 0).AddSeconds(i % 200 * 18), 10 + (i % 7));
        return $"{start:s},{start.AddMinutes(9):s},{40.75 + (i % 11 * 0.001)},{-73.99 + (i % 13 * 0.001)},40.77,-73.98,3,{fare},"
            + $"HV000{(i % 4 == 0 ? 5 : 3)},{start.AddMinutes(i % 2 == 0 ? -4 : -6):s},{fare * 0.78:0.00}";
    })];

    [Fact]
    public void Details_follow_their_trips_through_sorting_storing_and_selecting_and_leave_the_hash_alone()
    {
        var imported = Import(Lines([$"{Header},{Details}", .. Rows.Reverse()]));
        using var folder = new TempFolder();
        TripFile.Write(folder.PathOf("set"), imported.Trips, imported.Details);
        var selection = new StudySelection { FirstDay = new(2024, 3, 13) };
        var study = selection.ApplyInPlace(TripFile.Read(folder.PathOf("set")));
        Assert.Equal(["Lyft", "Uber"], study.Details!.Providers);
        Assert.Equal(
            Enumerable.Range(200, 200).Select(i => new TripDetail(i % 2 == 0 ? 240 : 360, (float)Math.Round((10 + (i % 7)) * 0.78, 2), (byte)(i % 4 == 0 ? 1 : 2))),
            study.Details.Rows.ToArray());

        var plain = Import(Lines([$"{Header},a,b,c", .. Rows]));
        Assert.Null(plain.Details);
        Assert.Equal(selection.ApplyInPlace(plain.Trips).Hash, study.Hash);
    }

    [Fact]
    public void Only_trips_with_details_take_the_new_format_and_any_damage_to_it_is_noticed()
    {
        var imported = Import(Lines([$"{Header},{Details}", .. Rows[..2]]));
        using var folder = new TempFolder();
        var path = folder.PathOf("set");
        TripFile.Write(path, imported.Trips);
        Assert.Equal(1, File.ReadAllBytes(path)[4]);
        TripFile.Write(path, imported.Trips, imported.Details);
        var bytes = File.ReadAllBytes(path);
        for (var at = 0; at < bytes.Length; at++)
        {
            File.WriteAllBytes(path, [.. bytes[..at], (byte)(bytes[at] ^ 3), .. bytes[(at + 1)..]]);
            Assert.Throws<InputException>(() => TripFile.Read(path));
        }
    }

    [Theory]
    [InlineData("wait_time", "4.5", 270)]
    [InlineData("waitTime", "270", 270)]
    [InlineData("Waiting time (s)", "20", 20)]
    [InlineData("wait", "4 min 30 s", 270)]
    public void A_wait_has_its_unit_from_its_name_its_cell_or_its_size(string name, string cell, float seconds) => Assert.Equal(
        [seconds, TripDetail.Unknown], Import(Lines($"{Header},{name}", $"{Row},{cell}", $"{Row}1,")).Details!.Rows.ToArray().Select(detail => detail.WaitSeconds));

    [Fact]
    public void The_city_takes_its_commission_and_platforms_from_the_data_only_when_asked()
    {
        var imported = Import(Lines([$"{Header},{Details}", .. Rows]));
        var trips = new StudySelection().ApplyInPlace(imported.Trips, imported.Details);
        const string File = "market: city\npolicies: [today]\nseeds: 1\nevaluationEpisodes: 1\n";
        (double, string) Resolved(string more) => Quick.Read(File + more, trips).Cells[0].Trials[0].Scenario is CityScenario scenario
            ? (scenario.Drivers.Commission, string.Join(' ', scenario.Platforms))
            : default;
        Assert.Equal((0.25, "1"), Resolved(""));
        Assert.Equal((0.22, "0.75 0.25"), Resolved("fitToData: true"));
        Assert.Equal((0.3, "0.75 0.25"), Resolved("fitToData: true\nscenario: { drivers: { commission: 0.3 } }"));

        var basis = new Batch(Quick.Read(File + "fitToData: true", trips), trips).Run(threads: 1).Basis.ToLookup(item => item.What);
        Assert.Contains("waited 5.0 minutes", basis["Recorded wait"].Single().Text, StringComparison.Ordinal);
        Assert.Contains("75.0 % went with Uber", basis["Fitted platforms"].Single().Text, StringComparison.Ordinal);
        Assert.False(basis["Today's commission"].Single().IsAssumed);
    }
}

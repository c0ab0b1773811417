using System.Text;
using CsCheck;
using RidePricing.Core.Trips;
using RidePricing.Trips;
using static RidePricing.Tests.Trips.TripFixtures;

namespace RidePricing.Tests.Trips;

public class FormMixTests
{
    private static readonly DateOnly Day = new(2024, 3, 19);

    /// <summary>Swapped, Austin is no place, while Algiers and Munich are.</summary>
    private static readonly (double Latitude, double Longitude, string Zone, int UtcHours)[] Cities =
        [(30.25, -97.74, "America/Chicago", -5), (36.74, 3.05, "Africa/Algiers", 1), (48.14, 11.57, "Europe/Berlin", 1)];

    [Fact]
    public void The_same_trips_in_any_mix_of_forms_give_the_same_data_set_or_a_question_whose_answer_does()
    {
        var (asked, unasked) = (0, 0);
        Gen.Int.Seeded().Sample(seed =>
        {
            var mix = new Mix(new(seed));
            var (text, options) = (mix.Write(), new ImportOptions { Day = Day, TimeZone = seed % 2 == 0 ? mix.Zone : null });
            for (var questions = 0; ; questions++)
            {
                try
                {
                    var imported = Import(text, options);
                    Assert.True(mix.Trips.SequenceEqual(imported.Trips), $"Read as {imported.Trips[0]}, not {mix.Trips[0]}:\n{text}");
                    (asked, unasked) = questions > 0 ? (asked + 1, unasked) : (asked, unasked + 1);
                    return;
                }
                catch (ImportQuestion question)
                {
                    Assert.True(questions < 6 && mix.Answers.ContainsKey(question.Key), $"{question.Message}\n{text}");
                    options = mix.Answers[question.Key](options);
                }
            }
        }, iter: 400, threads: 1);
        Assert.True(asked > 20 && unasked > 150, $"{asked} were asked about, and {unasked} not.");
    }

    private sealed record Ride(DateTime Start, int Seconds, double[] Ends, int Metres, double Fare);

    /// <summary>Random trips, and a random form for each of their parts.</summary>
    private sealed class Mix
    {
        private readonly Random _random;
        private readonly Ride[] _rides;
        private readonly int _utcHours;
        private readonly List<(string Name, Func<Ride, string> Cell)> _columns = [];

        public Mix(Random random)
        {
            (_random, var city) = (random, Cities[random.Next(Cities.Length)]);
            (Zone, _utcHours) = (city.Zone, city.UtcHours);
            var (from, span) = (random.Next(14 * 3600), Pick(900, 7200, 30_000));
            _rides = [.. Enumerable.Range(0, random.Next(6, 30)).Select(_ => from + random.Next(span)).Distinct().Order().Select(second =>
            {
                double Near(double degrees) => Math.Round(degrees + (random.NextDouble() / 50), 5);
                double[] ends = [Near(city.Latitude), Near(city.Longitude), Near(city.Latitude + 0.03), Near(city.Longitude)];
                var metres = (int)(1300 * At(ends, 0).DistanceKm(At(ends, 2)));
                return new Ride(Day.ToDateTime(default).AddSeconds(second), metres / 7, ends, metres, random.Next(600, 2000) / 100.0);
            })];
            Trips = [.. _rides.Select(ride => new Trip(
                (uint)(ride.Start - DateTime.UnixEpoch).TotalSeconds, At(ride.Ends, 0), At(ride.Ends, 2), ride.Seconds, (float)(ride.Metres / 1000.0), (float)ride.Fare))];
            Answers = new() { ["timeZone"] = options => options with { TimeZone = Zone }, ["distanceUnit"] = options => options with { DistanceUnit = DistanceUnit.Metres } };
        }

        public string Zone { get; }

        public Trip[] Trips { get; }

        public Dictionary<string, Func<ImportOptions, ImportOptions>> Answers { get; }

        public string Write()
        {
            AddTimes();
            AddPlaces();
            _columns.Add(Pick<(string, Func<Ride, string>)>(
                ("distance_km", ride => $"{ride.Metres / 1000.0:0.0000}"), ("start_dest_distance", ride => $"{ride.Metres}"), ("Trip length (m)", ride => $"{ride.Metres}"),
                ("distance", ride => ride.Metres % 2 == 0 ? $"{ride.Metres} m" : $"{ride.Metres / 1000.0:0.0000} km")));
            var money = Pick("{0}", "${0}", "{0} EUR");
            _columns.Add((Pick("fare", "pre_total_fee", "Final Price", "Booking Value"), ride => string.Format(money, ride.Fare)));
            var (status, done, undone) = Pick(("note", "none", null), ("status", "completed", "rider cancelled"), ("Ride State", "FINISHED", "no_driver_found"), ("is_cancelled", "0", "1"));
            _columns.AddRange(Pick(true, false) ? [("trip_count", _ => "1")] : []);
            var (columns, separator) = (_columns.OrderBy(_ => _random.Next()).ToList(), Pick(',', ';', '\t'));
            string Line(IEnumerable<string> cells) => string.Join(separator, cells.Select(cell => cell.Contains(separator) || cell.Contains('"') ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell));
            var rows = _rides.Select(ride => (Ride: ride, Status: done)).Concat(_rides.Take(undone is null ? 0 : 3).Select(ride => (Ride: ride, Status: undone!)));
            return Lines([
                Line([.. columns.Select(column => column.Name), status]),
                .. rows.OrderBy(_ => _random.Next()).Select(row => Line([.. columns.Select(column => column.Cell(row.Ride)), row.Status]))]);
        }

        private static GeoPoint At(double[] ends, int at) => new((float)ends[at], (float)ends[at + 1]);

        private static string Encoded(double[] ends)
        {
            var text = new StringBuilder();
            for (var i = 0; i < ends.Length; i++)
            {
                var step = (long)Math.Round(ends[i] * 1e5) - (i < 2 ? 0 : (long)Math.Round(ends[i - 2] * 1e5));
                var bits = step < 0 ? (-2 * step) - 1 : 2 * step;
                for (; bits >= 32; bits /= 32)
                {
                    text.Append((char)(95 + (bits % 32)));
                }

                text.Append((char)(63 + bits));
            }

            return text.ToString();
        }

        private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

        private void AddTimes()
        {
            var (count, spell) = Pick<(TimeCount, Func<DateTime, string>)>(
                (default, time => $"{time:s}"), (default, time => $"{time:HH:mm:ss}"), (default, time => $"1970-01-01 {time:HH:mm:ss}"),
                (default, time => $"{time.AddHours(-_utcHours):s}Z"), (default, time => $"{(time.AddHours(-_utcHours) - DateTime.UnixEpoch).TotalSeconds}"),
                (TimeCount.Seconds, time => $"{time.TimeOfDay.TotalSeconds}"), (TimeCount.Seconds, time => $"{time.TimeOfDay.TotalSeconds}.5"),
                (TimeCount.Hhmmss, time => $"{time:HHmmss}"), (TimeCount.SpreadsheetDays, time => $"{time.ToOADate()}"));
            Answers["timeCount"] = options => options with { TimeCount = count };
            _columns.Add((Pick("pickup_time", "Begin Trip Time", "departure_time", "dep_time", "boarding_time", "actual_start_time"), ride => spell(ride.Start)));
            _columns.AddRange(Pick(true, false) ? [(Pick("request_time", "Time Requested", "booked_at", "order_time"), ride => spell(ride.Start.AddSeconds(-Math.Min(200, ride.Start.TimeOfDay.TotalSeconds))))] : []);
            _columns.Add(Pick<(string, Func<Ride, string>)>(
                (Pick("dropoff_time", "Etime", "finish_trip_time"), ride => spell(ride.Start.AddSeconds(ride.Seconds))), ("trip_seconds", ride => $"{ride.Seconds}"),
                ("trav_time", ride => $"{TimeSpan.FromSeconds(ride.Seconds)}"), ("Journey time", ride => $"{ride.Seconds / 60} min {ride.Seconds % 60} s"),
                ("duration", ride => $"0 days {TimeSpan.FromSeconds(ride.Seconds)}"), ("duration", ride => $"{ride.Seconds / 60}:{ride.Seconds % 60:00}")));
        }

        private void AddPlaces()
        {
            var (order, point) = Pick<(PointOrder, Func<double, double, string>)>(
                (PointOrder.LonLat, (y, x) => $"POINT ({x} {y})"), (PointOrder.LonLat, (y, x) => $"SRID=4326;POINT Z({x} {y} 12)"), (PointOrder.LatLon, (y, x) => $"({y}, {x})"),
                (PointOrder.LatLon, (y, x) => $"{y},{x}"), (PointOrder.LonLat, (y, x) => $"[{x}, {y}]"), (PointOrder.LatLon, (y, x) => $"{y}; {x}".Replace('.', ',')),
                (PointOrder.LonLat, (y, x) => $$"""{"type":"Point","coordinates":[{{x}},{{y}}]}"""), (PointOrder.LatLon, (y, x) => $$"""{"lat": {{y}}, "lng": {{x}}}"""),
                (PointOrder.LonLat, (y, x) => "0101000020E6100000" + Convert.ToHexString([.. BitConverter.GetBytes(x), .. BitConverter.GetBytes(y)])));
            switch (_random.Next(4))
            {
                case 0:
                    var names = Pick("o_lat o_lon d_lat d_lon", "start_y start_x end_y end_x", "fromY fromX toY toX", "slat slng elat elng").Split(' ');
                    _columns.AddRange(names.Select((name, at) => (name, (Func<Ride, string>)(ride => $"{ride.Ends[at]}"))));
                    break;
                case 1:
                    (order, var route) = Pick<(PointOrder, Func<double[], string>)>(
                        (PointOrder.LonLat, ends => $"[[{ends[1]},{ends[0]}],[{ends[3]},{ends[2]}]]"), (PointOrder.LatLon, ends => $"[({ends[0]}, {ends[1]}, 5), ({ends[2]}, {ends[3]}, 9)]"),
                        (PointOrder.LonLat, ends => $"LINESTRING ({ends[1]} {ends[0]}, {ends[3]} {ends[2]})"), (PointOrder.LatLon, Encoded));
                    _columns.Add((Pick("POLYLINE", "route", "geometry"), ride => route(ride.Ends)));
                    break;
                default:
                    var (pickup, dropoff) = Pick(("pickup_location", "dropoff_location"), ("origin", "destination"), ("start_geom", "end_geom"), ("from", "to"));
                    _columns.AddRange((pickup, ride => point(ride.Ends[0], ride.Ends[1])), (dropoff, ride => point(ride.Ends[2], ride.Ends[3])));
                    break;
            }

            Answers["pointOrder"] = options => options with { PointOrder = order };
        }
    }
}

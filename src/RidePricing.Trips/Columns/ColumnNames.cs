using System.Text;
using System.Text.RegularExpressions;

namespace RidePricing.Trips.Columns;

/// <summary>What a column holds. <see cref="ColumnMapping"/> has a property for each.</summary>
internal enum Role
{
    Start,
    End,
    Date,
    PickupLatitude,
    PickupLongitude,
    DropoffLatitude,
    DropoffLongitude,
    PickupZone,
    DropoffZone,
    Duration,
    Distance,
    Fare,
}

/// <summary>What the name of a column says about it, whatever its case, spaces and punctuation.</summary>
internal static class ColumnNames
{
    private const int LongestName = 100;
    private const string Trip = "(trip|ride|order|tpep|lpep)?";
    private const string Pickup = "(pickup|pickedup|pu|start|started|starting|begin|origin|orig|from|source|src|departure|depart|o)";
    private const string Dropoff = "(dropoff|droppedoff|drop|do|end|ended|ending|stop|finish|finished|completed|destination|dest|dst|to|arrival|d)";
    private const string Moment = "(datetime|dateandtime|timestamp|time|at|ts|dt)(local|utc|unix|epoch|ms)?";
    private const string Latitude = "(latitude|lat)(deg|degrees)?";
    private const string Longitude = "(longitude|long|lon|lng)(deg|degrees)?";
    private const string Zone = "(locationid|zoneid|zone|taxizone|taxizoneid)";
    private const string Currency = "(in)?(usd|eur|gbp|cny|rmb|yuan|inr|jpy|brl|mxn|cad|aud|chf|sgd|dollars|euros)?";
    private const string Km = "km|kms|kilometres|kilometers";
    private const string Miles = "mi|mile|miles";
    private const string Metres = "m|metres|meters";
    private const string Seconds = "s|sec|secs|seconds";
    private const string Minutes = "min|mins|minutes";
    private const string Hours = "h|hr|hrs|hours";

    /// <summary>Per role, the patterns from the surest down.</summary>
    private static readonly Dictionary<Role, Regex[]> Patterns = new()
    {
        [Role.Start] = Whole(Trip + Pickup + Moment, Trip + "(request|requested|booking|booked|created)" + Moment, Trip + Pickup + "date", "(order)?(datetime|timestamp|time)", "(trip|ride)?date", "start|pickup"),
        [Role.End] = Whole(Trip + Dropoff + Moment, Trip + Dropoff + "date", "end|dropoff"),
        [Role.Date] = Whole(Trip + Pickup + "(date|day)", Trip + "(request)?(date|day)"),
        [Role.PickupLatitude] = Place(Pickup, Latitude),
        [Role.PickupLongitude] = Place(Pickup, Longitude),
        [Role.DropoffLatitude] = Place(Dropoff, Latitude),
        [Role.DropoffLongitude] = Place(Dropoff, Longitude),
        [Role.PickupZone] = Whole(Trip + Pickup + Zone, Pickup + "communityarea", Zone),
        [Role.DropoffZone] = Whole(Trip + Dropoff + Zone, Dropoff + "communityarea"),
        [Role.Duration] = Whole($"{Trip}(duration|traveltime)(in)?({Seconds}|{Minutes}|{Hours})?", $"(trip|ride)(time|(time)?({Seconds}|{Minutes}))", "seconds|minutes"),
        [Role.Distance] = Whole($"{Trip}(distance|dist)(travell?ed)?(in)?({Km}|{Miles}|{Metres})?", $"{Trip}({Km}|miles|metres|meters)"),
        [Role.Fare] = Whole($"{Trip}(basepassenger)?fare(amount|amt)?{Currency}", $"{Trip}(price|cost|reward){Currency}", $"{Trip}(total(amount|amt|fare|price|cost)?|amount){Currency}"),
    };

    /// <summary>A name's letters and digits, in lower case.</summary>
    public static string Squash(string name)
    {
        var letters = new StringBuilder();
        foreach (var letter in name.Where(char.IsLetterOrDigit))
        {
            letters.Append(char.ToLowerInvariant(letter));
        }

        return letters.ToString();
    }

    /// <summary>The columns that fit a role best. More than one is a question for the user.</summary>
    public static int[] Candidates(Role role, string[] squashed) =>
        Patterns[role].Select(pattern => Enumerable.Range(0, squashed.Length).Where(i => squashed[i] is [>= 'a', ..] and { Length: <= LongestName } && pattern.IsMatch(squashed[i])).ToArray())
            .FirstOrDefault(found => found.Length > 0) ?? [];

    public static DistanceUnit? DistanceUnitOf(string name) =>
        EndsIn(name, Km) ? DistanceUnit.Km : EndsIn(name, Miles) ? DistanceUnit.Miles : EndsIn(name, Metres) ? DistanceUnit.Metres : null;

    public static DurationUnit? DurationUnitOf(string name) =>
        EndsIn(name, Seconds) ? DurationUnit.Seconds : EndsIn(name, Minutes) ? DurationUnit.Minutes : EndsIn(name, Hours) ? DurationUnit.Hours : null;

    /// <summary>A unit counts as a word of its own, so that "kilometres" is not metres and "minutes" not seconds.</summary>
    private static bool EndsIn(string name, string units) =>
        Regex.IsMatch(name, $@"(^|[\W_]|(?<=[a-z])(?=[A-Z])|(?i:distance|dist|duration|time|trip|ride))(?i:{units})\W*$");

    private static Regex[] Place(string side, string axis) => Whole($"{Trip}{side}(centroid|location|point|station|gps)?{axis}", axis + side);

    private static Regex[] Whole(params string[] patterns) => [.. patterns.Select(pattern => new Regex($"^({pattern})$", RegexOptions.ExplicitCapture))];
}

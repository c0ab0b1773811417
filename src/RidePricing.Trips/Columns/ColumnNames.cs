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
    PickupPoint,
    DropoffPoint,
    Route,
    PickupZone,
    DropoffZone,
    Duration,
    Distance,
    Fare,
    Count,
    Status,
    Request,
    Wait,
    DriverPay,
    Provider,
}

/// <summary>How far a name can be trusted.</summary>
internal enum Trust
{
    /// <summary>The name is enough.</summary>
    Sure,

    /// <summary>It counts if the cells fit too.</summary>
    Likely,

    /// <summary>As <see cref="Likely"/>, but so general that it is no sign of a header.</summary>
    Loose,
}

internal sealed record NamePattern(Trust Trust, Regex Names)
{
    private const int LongestName = 100;

    public bool Fits(string squashed) => squashed is [>= 'a', ..] and { Length: <= LongestName } && Names.IsMatch(squashed);
}

/// <summary>What the name of a column says about it, whatever its case, spaces and punctuation.</summary>
internal static class ColumnNames
{
    private const string Trip = "(trip|ride|order|tpep|lpep)?";
    private const string Pickup = "(pickup|pickedup|pu|start|started|starting|begin|origin|orig|from|source|src|departure|depart|o)";
    private const string Dropoff = "(dropoff|droppedoff|drop|do|end|ended|ending|stop|finish|finished|completed|destination|dest|dst|to|arrival|d)";
    private const string AnyPickup = $"({Pickup}|begintrip|ori|dep|s|p)";
    private const string AnyDropoff = $"({Dropoff}|endtrip|des|arr|target|e)";
    private const string Moment = "(datetime|dateandtime|timestamp|time|at|ts|dt)(local|utc|unix|epoch|ms)?";
    private const string Latitude = "(latitude|lat)(deg|degrees)?";
    private const string Longitude = "(longitude|long|lon|lng)(deg|degrees)?";
    private const string Spot = "(centroid|location|loc|point|station|gps|coord|coords|coordinate|coordinates|position|pos|place|geo|geom|geometry|wkt|utm)";
    private const string Zone = "(locationid|zoneid|zone|taxizone|taxizoneid)";
    private const string Area = "(zone|area|district|neighbou?rhood|region|ward|suburb|locality|location|station|node|taz|cell|place)";
    private const string Currency = "(in)?(usd|eur|gbp|cny|rmb|yuan|inr|jpy|brl|mxn|cad|aud|chf|sgd|dollars|euros)?";
    private const string Km = "km|kms|kilometres|kilometers";
    private const string Miles = "mi|mile|miles";
    private const string Metres = "m|metres|meters";
    private const string Seconds = "s|sec|secs|seconds";
    private const string Minutes = "min|mins|minutes";
    private const string Hours = "h|hr|hrs|hours";
    private const string TimeUnit = $"(in)?({Seconds}|{Minutes}|{Hours})?";
    private const string Kind = "(trip|ride|order|journey|travel|total|actual|real|final|avg|average|mean|median|normal|route|driving|drive|driven)";

    private const string Asked = "request|book|creat|call|hail|submit|^rq|^req|^treq";

    /// <summary>Words for a time that was only planned, or is not the ride's own.</summary>
    private const string NotTheRide = "sched|plan|estimat|expect|predict|desired|earliest|latest|promis|accept|assign|dispatch|cancel|wait|shift|delay"
        + "|duration|timeto|^eta|eta$|hour|week|month|year|round|trunc";

    /// <summary>Per role, the patterns from the surest down.</summary>
    private static readonly Dictionary<Role, NamePattern[]> Patterns = new()
    {
        [Role.Start] =
        [
            Sure(Trip + Pickup + Moment),
            Loose($"(?!.*({Asked}|{NotTheRide}|arriv)).*(begin|began|start|pick(ed)?up|board|depart|^dep|^tdep|^pu|^stime).*(?<!^start)(?<!^pickup)"),
            Sure(Trip + "(request|requested|booking|booked|created)" + Moment),
            Likely("rqtime|treq"),
            Sure(Trip + Pickup + "date"),
            Sure("(order)?(datetime|timestamp|time)"),
            Sure("(trip|ride)?date"),
            Likely("start|pickup"),
            Loose($".*({Asked}|order).*"),
            Likely($"{Pickup}?(hour(ofday)?|hr|period|interval|slot|time(bin|slot|window|ofday|{Seconds}|{Minutes})|t)"),
        ],
        [Role.End] =
        [
            Sure(Trip + Dropoff + Moment),
            Sure(Trip + Dropoff + "date"),
            Likely("end|dropoff"),
            Loose($"(?!.*({Asked}|{NotTheRide}|pickup|driver)).*(drop|(?<![vk])end|finish|complet|arriv|alight|^arr|^tarr|^etime).*(?<!^end)(?<!^dropoff)"),
        ],
        [Role.Date] = [Sure(Trip + Pickup + "(date|day)"), Sure(Trip + "(request)?(date|day)"), Loose($"(?!{Dropoff}(date|day)).*")],
        [Role.PickupLatitude] = Place(Pickup, AnyPickup, Latitude, "(y|northing)"),
        [Role.PickupLongitude] = Place(Pickup, AnyPickup, Longitude, "(x|easting)"),
        [Role.DropoffLatitude] = Place(Dropoff, AnyDropoff, Latitude, "(y|northing)"),
        [Role.DropoffLongitude] = Place(Dropoff, AnyDropoff, Longitude, "(x|easting)"),
        [Role.PickupPoint] = Point(AnyPickup, "pickup|start|origin|begin|from|source"),
        [Role.DropoffPoint] = Point(AnyDropoff, "drop|end|dest|finish"),
        [Role.Route] = [Likely($"{Trip}(encoded|overview|gps|route)?(polyline|route|path|track|trace|trajectory|linestring|geometry|geom|thegeom|wkt|shape)(wkt)?")],
        [Role.PickupZone] = [Sure(Trip + Pickup + Zone), Sure(Pickup + "communityarea"), Sure(Zone), Likely($"{Trip}{Pickup}({Area}(id|name|code)?|id|name|(?<=.{{4}}))")],
        [Role.DropoffZone] = [Sure(Trip + Dropoff + Zone), Sure(Dropoff + "communityarea"), Likely($"{Trip}{Dropoff}({Area}(id|name|code)?|id|name|(?<=to|.{{3}}))")],
        [Role.Duration] =
        [
            Sure($"{Trip}(duration|traveltime){TimeUnit}"),
            Sure($"(trip|ride)(time|(time)?({Seconds}|{Minutes}))"),
            Sure("seconds|minutes"),
            Likely($"({Kind}{{0,2}}(duration|dur)|(?!order){Kind}{{1,2}}time|travtime|ttrav|timetaken|elapsed(time)?|invehicletime|dauer|duraci[oó]n|dura[cç][aã]o|dur[eé]e){TimeUnit}"),
            Likely($"{Kind}{{1,2}}(length)?(in)?({Minutes}|sec|secs|seconds)|mins"),
        ],
        [Role.Distance] =
        [
            Sure($"{Trip}(distance|dist)(travell?ed)?(in)?({Km}|{Miles}|{Metres})?"),
            Sure($"{Trip}({Km}|miles|metres|meters)"),
            Likely($"({Kind}{{0,2}}(travell?ed|road|startdest|od)?(distance|dist|mileage)|distanz|strecke|dist[aâ]ncia)(in)?({Km}|{Miles}|{Metres})?"),
            Likely($"{Kind}{{0,2}}(length)?(in)?({Km}|miles|metres|meters)(driven|travell?ed)?|{Kind}?length(m|mi)|routelength"),
            Loose("(?!.*(pickup|straight|euclid|direct|haversine|crow|beeline|empty|dead|approach|access|walk|mode|fare|fee|price|cost|rate|per|unit)).*distance.*"),
        ],
        [Role.Fare] =
        [
            Sure($"{Trip}(basepassenger)?fare(amount|amt)?{Currency}"),
            Sure($"{Trip}(price|cost|reward){Currency}"),
            Sure($"{Trip}(total(amount|amt|fare|price|cost)?|amount){Currency}"),
            Likely($"(pre)?({Kind}|passenger|rider|customer|gross|paid){{0,2}}(fare|price|cost|charge|amount|(?<=.)fee)(amount|paid|charged|total|local|value)?{Currency}"),
            Likely($"(fee|revenue|gmv|bookingvalue|ordervalue|preis|fahrpreis|precio|tarifa|valor|prix){Currency}"),
        ],
        [Role.Count] =
        [
            Likely("(trips?|rides?|orders?|journeys?|od)(count|cnt)|(n|no|num|number|count|total)(of)?(trips|rides|orders|journeys|requests)"),
            Loose("count|counts|cnt|n|trips|rides|orders|requests|demand|volume|flow"),
        ],
        [Role.Status] =
        [
            Loose("(trip|ride|order|booking|request|final|job)(status|state|outcome|result)(name|desc|description)?"),
            Loose("status|outcome|estado|statut"),
            Loose("(is|was|trip|ride|order)?(cancell?ed|cancel|cancellation)(flag|at|on|time|datetime|timestamp)?"),
            Loose("(is|was|trip|ride|order)?(completed?|served|fulfilled|finished|successful|success)(flag)?"),
            Loose("state|result"),
        ],
        [Role.Request] = [Loose($"(?!.*({NotTheRide})).*({Asked}|order).*")],

        // A bare "wait_sec" is left out: taximeters call the time that they stood in traffic so.
        [Role.Wait] = [Loose($"(?!waitsec$)(avg|mean|rider|passenger|customer|pickup)?wait(ing)?(time|duration)?{TimeUnit}")],
        [Role.DriverPay] = [Loose($"drivers?(pay|payout|payment|earnings?|income|revenue)(amount)?{Currency}")],
        [Role.Provider] = [Loose("hvfhslicensenum|(service|ride)?provider(name|id)?|tnc|tnp"), Loose("(platform|operator|company)(name)?")],
    };

    /// <summary>Parts of names that make an unused column worth a warning when its role's values are estimated.</summary>
    private static readonly Dictionary<Role, Regex> Resemblances = new()
    {
        [Role.Duration] = new("dur|dauer|time|minut|mins?$|second|secs?$|elapsed|tiempo|tempo|zeit"),
        [Role.Distance] = new("dist(?!rict)|km|kilomet|mile|met(er|re)s|length|strecke|odomet"),
        [Role.Fare] = new("fare|fee|price|cost|amount|amt|paid|charge|total|revenue|money|pay(?!ment(type|method|mode))|preis|precio|tarif|valor|prix"),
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

    public static IReadOnlyList<NamePattern> PatternsOf(Role role) => Patterns[role];

    /// <summary>How many columns a row would name, were it the header.</summary>
    public static int RolesNamed(string[] squashed) => !Array.Exists(squashed, name => name is [>= 'a', ..]) ? 0
        : squashed.Distinct().Count(name => Patterns.Values.Any(patterns => patterns.Any(pattern => pattern.Trust != Trust.Loose && pattern.Fits(name))));

    public static bool Resembles(Role role, string name) => Resemblances.TryGetValue(role, out var parts)
        ? parts.IsMatch(Squash(name))
        : Patterns[role].Any(pattern => pattern.Fits(Squash(name)));

    public static DistanceUnit? DistanceUnitOf(string name) =>
        EndsIn(name, Km) ? DistanceUnit.Km : EndsIn(name, Miles) ? DistanceUnit.Miles : EndsIn(name, Metres) ? DistanceUnit.Metres : null;

    public static DurationUnit? DurationUnitOf(string name) =>
        EndsIn(name, Seconds) ? DurationUnit.Seconds : EndsIn(name, Minutes) ? DurationUnit.Minutes : EndsIn(name, Hours) ? DurationUnit.Hours : null;

    /// <summary>A unit counts as a word of its own, so that "kilometres" is not metres and "minutes" not seconds.</summary>
    private static bool EndsIn(string name, string units) =>
        Regex.IsMatch(name, $@"(^|[\W_]|(?<=[a-z])(?=[A-Z])|(?i:distance|dist|duration|time|trip|ride|wait))(?i:{units})\W*$");

    private static NamePattern[] Place(string side, string anySide, string axis, string gridAxis) =>
    [
        Sure($"{Trip}{side}(centroid|location|point|station|gps)?{axis}"),
        Sure(axis + side),
        Likely($"{Trip}{anySide}{Spot}{{0,2}}({axis}|{gridAxis}({Spot}|m)?)|({axis}|{gridAxis}){Spot}?{anySide}"),
    ];

    private static NamePattern[] Point(string side, string words) =>
        [Likely($"{Trip}{side}({Spot}|{Latitude}|{Longitude}|xy){{1,3}}|{Spot}{side}"), Loose($".*({words}).*|{side}")];

    private static NamePattern Sure(string names) => Whole(Trust.Sure, names);

    private static NamePattern Likely(string names) => Whole(Trust.Likely, names);

    private static NamePattern Loose(string names) => Whole(Trust.Loose, names);

    private static NamePattern Whole(Trust trust, string names) => new(trust, new($"^({names})$", RegexOptions.ExplicitCapture));
}

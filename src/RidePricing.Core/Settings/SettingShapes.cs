namespace RidePricing.Core.Settings;

/// <summary>A settings record with rules that span several of its fields.</summary>
internal interface IChecked
{
    /// <summary>The broken rules, with paths relative to this record.</summary>
    IEnumerable<Problem> Check();
}

/// <summary>A setting that is either one plain value or a longer description.</summary>
internal sealed record Either<TPlain, TFull>(TPlain? Plain, TFull? Full)
    where TPlain : struct
    where TFull : class;

/// <summary>A closed range of numbers. It takes its limits from the setting that holds it.</summary>
internal sealed record NumberRange : IChecked
{
    [Setting("The lower end")]
    public double Min { get; init; }

    [Setting("The upper end")]
    public double Max { get; init; }

    public IEnumerable<Problem> Check() => Min <= Max ? [] : [new Problem("min", $"is {Min}, above max ({Max}).")];
}

/// <summary>A stretch of the day, in the city's wall-clock time. It may run past midnight.</summary>
internal sealed record TimeWindow
{
    private const int SecondsPerDay = 86_400;

    [Setting("When it opens")]
    public TimeOnly From { get; init; }

    [Setting("When it closes; the same as the opening means the whole day")]
    public TimeOnly To { get; init; }

    public int LengthSeconds => To == From ? SecondsPerDay : (int)(To - From).TotalSeconds;

    /// <summary>How long after the last opening a second of the day comes.</summary>
    public int SecondsSinceOpening(int secondOfDay) =>
        (secondOfDay - (int)(From.Ticks / TimeSpan.TicksPerSecond) + SecondsPerDay) % SecondsPerDay;

    public bool Contains(int secondOfDay) => SecondsSinceOpening(secondOfDay) < LengthSeconds;

    /// <summary>The time of day so long after the opening, such as "16:10".</summary>
    public string ClockAt(int seconds) => From.Add(TimeSpan.FromSeconds(seconds)).ToString(seconds % 60 == 0 ? "HH:mm" : "HH:mm:ss");

    public override string ToString() => $"{From:HH:mm} to {To:HH:mm}";
}

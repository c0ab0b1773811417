namespace RidePricing.Core.Contracts;

/// <summary>A way of making a market's decisions. With a name and settings, it is a policy.</summary>
internal abstract class Algorithm(string name, string summary, Type settingsType)
{
    public string Name { get; } = name;

    public string Summary { get; } = summary;

    public Type SettingsType { get; } = settingsType;

    /// <summary>Set when it is no policy, but reports a value of this metric that no policy can pass.</summary>
    public Metric? Bounds { get; init; }

    /// <summary>Makes the agent for one run.</summary>
    public abstract Agent Create(object scenario, object settings, RunContext run);

    /// <summary>Says why these settings cannot run in this scenario. Paths are relative to the policy.</summary>
    public abstract IEnumerable<Problem> Check(object scenario, object settings);

    /// <summary>Says what else keeps it from playing the rivals. The settings are null when it was only named.</summary>
    public virtual IEnumerable<Problem> CheckAsRival(object? settings) => [];

    /// <summary>
    /// In words, the sizes that training fixes, such as "3 providers and 25 prices". What was learned carries
    /// over to any scenario of the same shape. Null when nothing is tied to the scenario.
    /// </summary>
    public abstract string? ShapeOf(object scenario, object settings);
}

/// <summary>An algorithm given by its typed settings and a function that makes its agent.</summary>
internal sealed class Algorithm<TScenario, TSettings>(string name, string summary, Func<TScenario, TSettings, RunContext, Agent> create)
    : Algorithm(name, summary, typeof(TSettings))
{
    public Func<TScenario, TSettings, IEnumerable<Problem>> Rules { get; init; } = (_, _) => [];

    public Func<TScenario, TSettings, string?> Shape { get; init; } = (_, _) => null;

    public override Agent Create(object scenario, object settings, RunContext run) => create((TScenario)scenario, (TSettings)settings, run);

    public override IEnumerable<Problem> Check(object scenario, object settings) => Rules((TScenario)scenario, (TSettings)settings);

    public override string? ShapeOf(object scenario, object settings) => Shape((TScenario)scenario, (TSettings)settings);
}

/// <summary>The settings of an algorithm that has none.</summary>
internal sealed record NoSettings;

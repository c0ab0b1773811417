namespace RidePricing.Core.Contracts;

/// <summary>A chart that answers a market's own question. The portal draws it for any market that declares it.</summary>
public abstract record ResultView(string Title);

/// <summary>One metric against another: a point per cell, joined into a curve along the last numeric setting that varies.</summary>
public sealed record TradeOffView(string Title, string XMetric, string YMetric) : ResultView(Title);

/// <summary>Metrics of one unit as bars per cell: side by side, or stacked when they are the parts of a whole.</summary>
public sealed record BarsView(string Title, IReadOnlyList<string> Metrics, bool IsStacked = false) : ResultView(Title);

/// <summary>Series of one unit in one chart. Those after the first are references, such as a target.</summary>
public sealed record SeriesView(string Title, IReadOnlyList<string> Series) : ResultView(Title);

/// <summary>A map layer as a table of places by frames, which shows when and where at once.</summary>
public sealed record TimelineView(string Title, string Layer) : ResultView(Title);

namespace RidePricing.Learning;

/// <summary>One input of a row that is not zero. A one-hot input is a feature with the value 1.</summary>
internal readonly record struct Feature(int Index, float Value = 1);

/// <summary>
/// The input of a <see cref="FactoredNetwork"/>: per member, groups of rows. The rows of a group, such as the zones
/// in one period, share a dense vector, and each row adds a few features of its own.
/// </summary>
internal sealed class FactoredBatch(int members, int groups, int rowsPerGroup, int sharedInputs, int featuresPerRow)
{
    public int Members { get; } = members;

    public int Groups { get; } = groups;

    public int RowsPerGroup { get; } = rowsPerGroup;

    /// <summary>Over all members.</summary>
    public int Rows => Members * Groups * RowsPerGroup;

    /// <summary>Laid out as [member][group][input].</summary>
    public float[] Shared { get; } = new float[members * groups * sharedInputs];

    /// <summary>Laid out as [member][group][row][feature].</summary>
    public Feature[] Features { get; } = new Feature[members * groups * rowsPerGroup * featuresPerRow];

    /// <summary>The shared vector of a group, counted over all members.</summary>
    public Span<float> SharedOf(int group) => Shared.AsSpan(group * sharedInputs, sharedInputs);

    /// <summary>The features of a row, counted over all members and groups.</summary>
    public Span<Feature> FeaturesOf(int row) => Features.AsSpan(row * featuresPerRow, featuresPerRow);
}

namespace RidePricing.Trips;

/// <summary>The top of a file's first table, from which a user maps its columns.</summary>
/// <param name="Name">The file, and the sheet or entry in it.</param>
/// <param name="Columns">The names of the columns; "column 1" and so on where there is no header.</param>
/// <param name="Rows">The first rows, each with one text per column.</param>
/// <param name="Roles">For each key of <see cref="ColumnMapping"/> that is given or recognised, its index in <paramref name="Columns"/>.</param>
/// <param name="Layout">The publisher's layout, when it is a known one.</param>
internal sealed record TablePreview(string Name, IReadOnlyList<string> Columns, IReadOnlyList<IReadOnlyList<string>> Rows, IReadOnlyDictionary<string, int> Roles, string? Layout);

using RidePricing.Core;
using RidePricing.Trips;

namespace RidePricing.Lab.DataSets;

/// <summary>What a user needs in order to answer for an upload that was refused. Scripts read this as JSON, so its names must stay.</summary>
/// <param name="Option">The path of the option that answers it; null when the importer cannot tell which would.</param>
/// <param name="File">The file that is shown.</param>
/// <param name="Columns">The names of its columns.</param>
/// <param name="Rows">Its first rows.</param>
/// <param name="Recognised">For each role that the importer finds by itself, its column, counted from 1.</param>
/// <param name="ExpiresUtc">When the upload is cleared if no answer comes.</param>
internal sealed record PendingQuestion(
    string? Option, string File, IReadOnlyList<string> Columns, IReadOnlyList<IReadOnlyList<string>> Rows, IReadOnlyDictionary<string, int> Recognised, DateTime ExpiresUtc)
{
    /// <summary>Null when the refused file holds no table with rows, so that no answer could help.</summary>
    public static PendingQuestion? From(InputException refusal, IReadOnlyList<TripSource> files, ImportAnswers answers, DateTime expiresUtc, CancellationToken cancellation)
    {
        // A refusal leads with the name of its file.
        var file = files.Where(file => refusal.Message.StartsWith(file.Name, StringComparison.Ordinal)).MaxBy(file => file.Name.Length) ?? files[0];
        var found = Preview(answers.Options with { Columns = new() });
        var given = Preview(answers.Options);
        if ((given ?? found ?? Preview(new())) is not { } preview)
        {
            return null;
        }

        // Named columns can reveal a header that was not found without them.
        var roles = found is not null && found.Columns.SequenceEqual(preview.Columns) ? found.Roles : new Dictionary<string, int>();
        return new((refusal as ImportQuestion)?.Key, preview.Name, preview.Columns, preview.Rows, roles.ToDictionary(role => role.Key, role => role.Value + 1), expiresUtc);

        TablePreview? Preview(ImportOptions options)
        {
            try
            {
                return TripImporter.Preview(file, options, cancellation) is { Rows.Count: > 0 } table ? table : null;
            }
            catch (InputException)
            {
                return null;
            }
        }
    }

    /// <summary>A column's name where that is unmistakable, since the other files may order their columns differently; otherwise its number.</summary>
    public string AnswerFor(int index) =>
        Columns[index] is var name && Columns.Count(name.Equals) == 1 && !name.Equals(ColumnMapping.None, StringComparison.OrdinalIgnoreCase) ? name : $"{index + 1}";
}

using RidePricing.Core.Contracts;
using RidePricing.Experiments.Files;
using RidePricing.Markets;

namespace RidePricing.Experiments;

/// <summary>A ready experiment file. Its id is its path under <c>experiments/</c>, such as <c>competition/quick-start</c>.</summary>
internal sealed record Study(string Id, string Text, Experiment Experiment)
{
    public Market Market => Experiment.Market;

    public bool IsQuickStart => Id.EndsWith("/quick-start", StringComparison.Ordinal);

    /// <summary>The same study on the papers' own learners; null when it has none.</summary>
    public Study? Published => field ??= Experiment.Document[AsPublished.Key] is null ? null : ReadPublished(new([Market]));

    private Study ReadPublished(MarketCatalog catalog)
    {
        var text = AsPublished.TextOf(Experiment.Document, Id, catalog);
        return new(Id, text, ExperimentReader.Read(text, Id, catalog));
    }
}

/// <summary>The ready studies. They are built into the product, so an installed copy has them too.</summary>
internal static class StudyLibrary
{
    private const string Folder = "experiments/";

    /// <summary>By market, each market's quick start first.</summary>
    public static IReadOnlyList<Study> All { get; } =
    [
        .. typeof(StudyLibrary).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(Folder, StringComparison.Ordinal)).Select(Load)
            .OrderBy(study => MarketCatalog.BuiltIn.Markets.ToList().IndexOf(study.Market)).ThenBy(study => !study.IsQuickStart).ThenBy(study => study.Id, StringComparer.Ordinal),
    ];

    public static Study? Find(string? id) => All.FirstOrDefault(study => study.Id == id);

    /// <summary>The text of the file with this path, or else of the ready study with this id.</summary>
    public static string TextOrFile(string name) => !File.Exists(name) && Find(name) is { } study ? study.Text : ExperimentText.ReadFile(name);

    private static Study Load(string resource)
    {
        using var reader = new StreamReader(typeof(StudyLibrary).Assembly.GetManifestResourceStream(resource)!);
        var text = reader.ReadToEnd();
        return new(Path.ChangeExtension(resource, null)[Folder.Length..].Replace('\\', '/'), text, ExperimentReader.Read(text, resource, MarketCatalog.BuiltIn));
    }
}

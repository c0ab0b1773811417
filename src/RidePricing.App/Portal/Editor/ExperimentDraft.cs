using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Markets;

namespace RidePricing.App.Portal.Editor;

/// <summary>An experiment being written, as a document and as YAML. An edit to either is followed by the other.</summary>
internal sealed class ExperimentDraft
{
    private const string Source = "experiment";
    private const int MaxUndoSteps = 50;

    /// <summary>Where a key goes when the form adds it. Keys that the user placed stay where they are.</summary>
    private static readonly string[] KeyOrder =
    [
        "version", "name", "question", "answer", "minutes", "market", "trips", DataFit.Key, "scenario", "policies", "sweep", "stress",
        "sensitivity", "seeds", "evaluationEpisodes", AsPublished.Key, "claims",
    ];

    private readonly List<(string Yaml, MapNode Document)> _history = [];
    private readonly string _opened;
    private (string Path, string Text)? _typing;

    /// <param name="yaml">The text to start from; null for a new experiment in the first market.</param>
    /// <param name="trips">A data set to put in place of the one that the text names.</param>
    public ExperimentDraft(MarketCatalog markets, IReadOnlyList<string> dataSets, string? yaml = null, string? trips = null)
    {
        Markets = markets;
        DataSets = dataSets;
        TypeYaml(yaml ?? YamlText.Write(MapNode.Empty
            .With("version", new ScalarNode("1"))
            .With("market", new ScalarNode(markets.Markets[0].Name))
            .With("policies", FirstPolicies(markets.Markets[0]))));
        if (trips is not null)
        {
            this.ChooseTrips(trips);
        }

        _opened = Yaml;
    }

    public event Action? Changed;

    public MarketCatalog Markets { get; }

    /// <summary>The names of the data sets that are ready for use.</summary>
    public IReadOnlyList<string> DataSets { get; }

    /// <summary>The last text that could be parsed, as a document.</summary>
    public MapNode Document { get; private set; } = MapNode.Empty;

    public string Yaml { get; private set; } = "";

    /// <summary>The text is no YAML at present. The form then takes no edits, since they would overwrite it.</summary>
    public bool IsBroken { get; private set; }

    public IReadOnlyList<Problem> Problems { get; private set; } = [];

    /// <summary>What a launch would queue; null while there are problems.</summary>
    public Experiment? Experiment { get; private set; }

    public Market? Market => Markets.Find(Document.Text("market")?.ToLowerInvariant());

    public bool FitsToData => Document["trips"] is not null && Document[DataFit.Key] is ScalarNode { Switch: true };

    public bool IsEdited => Yaml != _opened;

    public bool CanUndo => _history.Count > 0;

    public static ListNode FirstPolicies(Market market) => new([MapNode.Empty.With("algorithm", new ScalarNode(market.Algorithms[0].Name))]);

    public void TypeYaml(string text)
    {
        (Yaml, _typing, Experiment, IsBroken) = (text, null, null, true);
        try
        {
            Document = YamlText.Parse(text, Source);
            IsBroken = false;
            Experiment = ExperimentReader.Read(Document, Source, Markets);
            Problems = [];
        }
        catch (InputException refused)
        {
            Problems = refused.Problems;
        }

        if (!IsBroken && Document.Text("trips") is { } trips && !DataSets.Contains(trips))
        {
            Problems = [.. Problems, new("trips", $"is {Wording.Quote(trips)}, but no data set has that name. {Wording.Suggest(trips, DataSets)}", Document["trips"]!.Line)];
            Experiment = null;
        }

        Changed?.Invoke();
    }

    /// <summary>Takes what was typed in a field. The field shows that very text until it is left.</summary>
    public void Type(FormField field, string text, Node? whenBlank = null)
    {
        Edit(document => document.Set(field.Path, field.Read(text) ?? whenBlank), isNewStep: _typing?.Path != field.Path);
        _typing = IsBroken ? null : (field.Path, text);
    }

    public void LeaveField() => _typing = null;

    public void Edit(Func<MapNode, MapNode> edit) => Edit(edit, isNewStep: true);

    /// <summary>Returns to the last text that could be parsed. Undo brings the broken one back.</summary>
    public void DiscardBrokenText()
    {
        Remember();
        TypeYaml(YamlText.Write(Document));
    }

    public void Undo()
    {
        if (_history is [.., var last])
        {
            _history.RemoveAt(_history.Count - 1);
            Document = last.Document;
            TypeYaml(last.Yaml);
        }
    }

    /// <summary>Shows why the lab refused a launch, until the next edit.</summary>
    public void Refuse(IReadOnlyList<Problem> problems)
    {
        (Problems, Experiment) = (problems, null);
        Changed?.Invoke();
    }

    public string TextOf(FormField field) => _typing is { } typing && typing.Path == field.Path ? typing.Text : FlowText.Write(Document.Get(field.Path) ?? field.Default);

    public bool IsChanged(FormField field) => field.Leaves.Any(leaf => Document.Get(leaf.Path) is { } value && value.Display() != leaf.Default?.Display());

    /// <summary>Whether the sweep replaces what a field says.</summary>
    public bool IsSwept(FormField field) => (Document["sweep"] as MapNode ?? MapNode.Empty).Entries
        .SelectMany(entry => Axis.PathsOf(entry.Key)).Any(swept => DocumentPath.IsWithin(DocumentPath.InSweep(field.Path), swept));

    /// <summary>Whether the data may replace a field's default.</summary>
    public bool IsFitted(FormField field) => FitsToData && Document.Get(field.Path) is null && !IsSwept(field)
        && Market?.Fitting?.Settings.Any(path => DocumentPath.IsWithin(field.Path, Axis.ScenarioPrefix + path)) == true;

    public bool HasProblemsWithin(string path) => Problems.Any(problem => DocumentPath.IsWithin(problem.Path, path));

    /// <summary>The first problem with a field, as a sentence. A group answers only for what none of its fields does.</summary>
    public string? ErrorOf(FormField field) => Problems
        .Where(problem => field.HasParts ? problem.Path == field.Path : DocumentPath.IsWithin(problem.Path, field.Path))
        .Select(problem => $"{(problem.Path == field.Path ? "This" : field.Label + problem.Path[field.Path.Length..])} {problem.Message}")
        .FirstOrDefault();

    public string? ErrorAt(string path) => ErrorOf(new(path, path, SettingKind.Text, ""));

    private void Edit(Func<MapNode, MapNode> edit, bool isNewStep)
    {
        if (IsBroken)
        {
            return;
        }

        if (isNewStep)
        {
            Remember();
        }

        TypeYaml(YamlText.Write(PlaceNewKeys(AnswerSettings.DropIfOutdated(Document, edit(Document)))));
    }

    private void Remember()
    {
        _history.Add((Yaml, Document));
        _history.RemoveRange(0, Math.Max(0, _history.Count - MaxUndoSteps));
    }

    private MapNode PlaceNewKeys(MapNode edited)
    {
        var entries = edited.Entries.Where(entry => Document.Entries.Any(old => old.Key == entry.Key)).ToList();
        foreach (var added in edited.Entries.Except(entries).ToList())
        {
            var next = entries.FindIndex(entry => Array.IndexOf(KeyOrder, entry.Key) > Array.IndexOf(KeyOrder, added.Key));
            entries.Insert(next < 0 ? entries.Count : next, added);
        }

        return edited with { Entries = entries };
    }
}

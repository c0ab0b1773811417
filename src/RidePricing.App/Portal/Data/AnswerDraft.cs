using RidePricing.Core.Settings;
using RidePricing.Lab.DataSets;

namespace RidePricing.App.Portal.Data;

/// <summary>An import's options while a form edits them, by their dotted paths.</summary>
/// <param name="given">What was answered before.</param>
/// <param name="asked">The option that a question names, if there is one.</param>
/// <param name="changed">Lets the form redraw.</param>
internal sealed class AnswerDraft(ImportAnswers given, string? asked, Action changed)
{
    private MapNode _answers = given.Write();

    public string? Asked => asked;

    public string? this[string path] => (_answers.AtPath(path) as ScalarNode)?.Text;

    public void Choose(string path, string? value)
    {
        _answers = _answers.WithPath(path, string.IsNullOrWhiteSpace(value) ? null : ImportAnswers.NodeOf(path, value));
        changed();
    }

    /// <exception cref="Core.InputException">An option has a value that it cannot take.</exception>
    public ImportAnswers Read() => ImportAnswers.Read(_answers);
}

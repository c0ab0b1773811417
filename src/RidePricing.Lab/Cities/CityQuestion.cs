using RidePricing.Core.Contracts;
using RidePricing.Experiments;
using RidePricing.Markets;
using RidePricing.Markets.City;

namespace RidePricing.Lab.Cities;

/// <summary>A ready study of the market <c>city</c>, as a question to put to any city.</summary>
internal sealed record CityQuestion(Study Study)
{
    public static Market Market { get; } = MarketCatalog.BuiltIn.Find(CityMarket.Definition.Name)!;

    /// <summary>The quick start first, and last those that ask about the model and the learner.</summary>
    public static IReadOnlyList<CityQuestion> All { get; } =
    [
        .. StudyLibrary.All.Where(study => study.Market.Name == Market.Name)
            .OrderBy(study => study.Experiment.Header.Answer is null).Select(study => new CityQuestion(study)),
    ];

    public string Title => Study.Experiment.Name;

    public string Text => Study.Experiment.Header.Question ?? Title;
}

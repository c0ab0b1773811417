using RidePricing.Experiments.Comparisons;
using RidePricing.Lab;

namespace RidePricing.App.Api;

internal static class ComparisonRoutes
{
    public static void MapComparisons(this RouteGroupBuilder api) => api.MapGet("/compare", Compare).WithTags("Comparisons")
        .WithSummary("Measure cells against a baseline; takes the query of the page /compare").ProducesProblem(StatusCodes.Status400BadRequest);

    private static ComparisonDocument Compare(ExperimentService service, string? experiments, string? cells, string? baseline, string? metric, string? sort)
    {
        var query = new Dictionary<string, string?> { ["experiments"] = experiments, ["cells"] = cells, ["baseline"] = baseline, ["metric"] = metric, ["sort"] = sort };
        return ComparisonDocument.Of(Comparison.Of(ComparisonDefinition.FromQuery(query.GetValueOrDefault), service.Results));
    }
}

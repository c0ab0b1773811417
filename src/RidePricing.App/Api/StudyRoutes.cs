using RidePricing.Core;
using RidePricing.Experiments;

namespace RidePricing.App.Api;

internal static class StudyRoutes
{
    public static void MapStudies(this RouteGroupBuilder api) => api.MapGet("/studies/{market}/{name}", Get).WithTags("Experiments")
        .WithSummary("The file of a ready study").Produces<string>(contentType: "application/yaml").ProducesProblem(StatusCodes.Status404NotFound);

    private static IResult Get(string market, string name)
    {
        var id = $"{market}/{name}";
        return StudyLibrary.Find(id) is { } study
            ? TypedResults.Text(study.Text, "application/yaml; charset=utf-8")
            : TypedResults.Problem(
                $"There is no ready study {Wording.Quote(id)}. {Wording.Suggest(id, StudyLibrary.All.Select(known => known.Id))}",
                statusCode: StatusCodes.Status404NotFound);
    }
}

using Microsoft.AspNetCore.Http.HttpResults;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Lab;
using RidePricing.Lab.Finding;

namespace RidePricing.App.Api;

internal static class ExperimentRoutes
{
    private const int MaxPageSize = 500;

    public static void MapExperiments(this RouteGroupBuilder api)
    {
        var group = api.MapGroup("/experiments").WithTags("Experiments");
        group.MapPost("/", Submit).WithSummary("Queue an experiment file")
            .Accepts<string>("application/yaml", "application/x-yaml", "text/yaml", "application/json").ProducesProblem(StatusCodes.Status400BadRequest);
        group.MapGet("/", List).WithSummary("Find experiments; X-Total-Count says how many match");
        group.MapGet("/{id}", Get).WithSummary("An experiment's state and runs").Produces<ExperimentDetail>().ProducesProblem(StatusCodes.Status404NotFound);
        group.MapGet("/{id}/results", GetResults).WithSummary("The results so far").Produces<ResultsDocument>().ProducesProblem(StatusCodes.Status404NotFound);
        group.MapPost("/{id}/cancel", Cancel).WithSummary("Cancel the unfinished runs, or the one named").Produces<ExperimentDetail>();
        group.MapPost("/{id}/retry", Retry).WithSummary("Queue the failed and cancelled runs again, or the one named").Produces<ExperimentDetail>();
    }

    private static async Task<Created<ExperimentSummary>> Submit(HttpRequest request, ExperimentService experiments)
    {
        var (id, cost) = experiments.Launch(await ExperimentText.ReadAsync(request.Body, null));
        return TypedResults.Created($"/api/experiments/{id}", ExperimentSummary.Of(experiments.Find(id)!).With(cost));
    }

    private static IEnumerable<ExperimentSummary> List(
        ExperimentSearch search, HttpResponse response, string? q, string? market, string? state, string? tag, string? author, string? archived, string? sort, int skip = 0, int take = 50)
    {
        var found = search.Find(new ExperimentFilter(q, market, state, tag, author, archived, sort).ToQuery(Math.Max(0, skip), Math.Clamp(take, 1, MaxPageSize)));
        response.Headers["X-Total-Count"] = $"{found.Total}";
        return found.Page.Select(ExperimentSummary.Of);
    }

    private static IResult Get(string id, ExperimentService experiments) => experiments.Status(id) is { } status ? TypedResults.Ok(ExperimentDetail.Of(status)) : Missing();

    private static IResult GetResults(string id, ExperimentService experiments) => experiments.Results(id) is { } results ? TypedResults.Ok(ResultsDocument.Of(results)) : Missing();

    private static IResult Cancel(string id, string? run, ExperimentService experiments)
    {
        experiments.Cancel(id, run);
        return Get(id, experiments);
    }

    private static IResult Retry(string id, string? run, ExperimentService experiments)
    {
        experiments.Retry(id, run);
        return Get(id, experiments);
    }

    public static ProblemHttpResult Missing() => TypedResults.Problem("There is no experiment with this id.", statusCode: StatusCodes.Status404NotFound);
}

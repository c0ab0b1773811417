using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Sensitivity;
using RidePricing.Lab;
using RidePricing.Lab.Finding;
using RidePricing.Lab.FollowUps;

namespace RidePricing.App.Api;

/// <summary>What is done with an experiment once it exists: annotate it, build on it, delete it.</summary>
internal static class ExperimentUpkeepRoutes
{
    public static void MapExperimentUpkeep(this RouteGroupBuilder api)
    {
        var group = api.MapGroup("/experiments/{id}").WithTags("Experiments").ProducesProblem(StatusCodes.Status404NotFound);
        group.MapPatch("/", Annotate).WithSummary("Set notes or tags, or archive").Produces<ExperimentSummary>().ProducesProblem(StatusCodes.Status400BadRequest);
        group.MapDelete("/", Delete).WithSummary("Delete an experiment with its runs, results and checkpoints").Produces(StatusCodes.Status204NoContent);
        group.MapPost("/seeds", AddSeeds).WithSummary("Add seeds, and run only those").Produces<ExperimentSummary>().ProducesProblem(StatusCodes.Status400BadRequest);
        group.MapPost("/sensitivity", AddSensitivity).WithSummary("Vary each assumption, or the settings listed under \"sensitivity\", and run only those")
            .Accepts<string>(isOptional: true, "application/yaml", "application/x-yaml", "text/yaml", "application/json")
            .Produces<ExperimentSummary>().ProducesProblem(StatusCodes.Status400BadRequest);
        group.MapPost("/evaluations", Evaluate).WithSummary("Evaluate the trained policies in another scenario or on other trips")
            .Accepts<string>("application/yaml", "application/x-yaml", "text/yaml", "application/json")
            .Produces<ExperimentSummary>(StatusCodes.Status201Created).ProducesProblem(StatusCodes.Status400BadRequest);
        api.MapGet("/claims", Claims).WithTags("Experiments").WithSummary("The claims of every ready study, with this portal's verdicts");
    }

    private static IResult Annotate(string id, Annotation change, CurationService curation) =>
        curation.Annotate(id, change) is { } experiment ? TypedResults.Ok(ExperimentSummary.Of(experiment)) : ExperimentRoutes.Missing();

    private static IResult Delete(string id, CurationService curation) => curation.Delete(id) ? TypedResults.NoContent() : ExperimentRoutes.Missing();

    private static IResult AddSeeds(string id, SeedRequest request, SeedService seeds, ExperimentService experiments) =>
        seeds.Add(id, request.Count) && experiments.Find(id) is { } experiment ? TypedResults.Ok(ExperimentSummary.Of(experiment)) : ExperimentRoutes.Missing();

    private static async Task<IResult> AddSensitivity(string id, HttpRequest request, SensitivityService sensitivity, ExperimentService experiments)
    {
        var text = await ExperimentText.ReadAsync(request.Body, null);
        var body = string.IsNullOrWhiteSpace(text) ? MapNode.Empty : YamlText.Parse(text);
        if (body.Without(SensitivityPlan.Key).Entries is [var other, ..])
        {
            throw new InputException([new(Wording.Shorten(other.Key), $"is not a key here. Send nothing, or only \"{SensitivityPlan.Key}\".", other.Line)]);
        }

        return sensitivity.Add(id, body[SensitivityPlan.Key]) && experiments.Find(id) is { } experiment
            ? TypedResults.Ok(ExperimentSummary.Of(experiment))
            : ExperimentRoutes.Missing();
    }

    private static async Task<IResult> Evaluate(string id, HttpRequest request, EvaluationService evaluations, ExperimentService experiments) =>
        evaluations.Evaluate(id, YamlText.Parse(await ExperimentText.ReadAsync(request.Body, null))) is { } created
            ? TypedResults.Created($"/api/experiments/{created}", ExperimentSummary.Of(experiments.Find(created)!))
            : ExperimentRoutes.Missing();

    private static IEnumerable<StudyClaim> Claims(ClaimsOverview overview) =>
        from study in overview.Read()
        from entry in study.Claims.Index()
        let claim = entry.Item
        let own = ClaimOutcome.Of(study, entry.Index)
        select new StudyClaim(
            study.Study.Market.Name, study.Study.Id, claim.Text, claim.Source, claim.IsCalibration, claim.Published,
            own.Experiment, own.Measured, own.Verdict, claim.IsRepeat, study.Published is { } twin ? ClaimOutcome.Of(twin, entry.Index) : null);

    internal sealed record SeedRequest(int Count);

    internal sealed record StudyClaim(
        string Market, string Study, string Text, string? Source, bool Calibration, string Published, string? Experiment, string? Measured, string? Verdict,
        bool Repeats, ClaimOutcome? AsPublished);

    internal sealed record ClaimOutcome(string? Experiment, string? Measured, string? Verdict)
    {
        public static ClaimOutcome Of(StudyClaims study, int index) => study.Finished is null
            ? new(null, null, null)
            : new(study.Finished.Id, study.Claims[index].Measured, Wording.Kebab(study.Claims[index].Verdict));
    }
}

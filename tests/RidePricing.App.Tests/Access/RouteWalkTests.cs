using System.Net;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using RidePricing.App.Access;
using RidePricing.App.Hosting;
using RidePricing.Lab;
using RidePricing.Lab.Accounts;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.Cities;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Finding;
using RidePricing.Lab.FollowUps;
using RidePricing.Lab.Library;
using RidePricing.Lab.Roads;
using RidePricing.Lab.Store;

namespace RidePricing.App.Tests.Access;

public sealed partial class RouteWalkTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Every_route_and_page_has_a_rule_and_lets_in_exactly_those_it_should()
    {
        await using var app = PortalHost.Build(new SiteOptions(["http://127.0.0.1:0"], WantsAccounts: true), new LabOptions(_folder.Path), "text");
        var routes = ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints).OfType<RouteEndpoint>().Where(route => !AccessRules.IsAsset(route)).ToList();
        Assert.Empty(routes.Where(route => AccessRules.Of(route) is null).Select(AccessRules.NameOf));
        Assert.Contains("page /team", routes.Select(AccessRules.NameOf));

        await using var portal = await PortalProcess.StartAsync("--accounts");
        using var admin = await Visitor.JoinAsync(portal.Url, Visitor.SetUpPath(portal), "ada");
        using Visitor viewer = await admin.InviteAsync("vic", "viewer"), researcher = await admin.InviteAsync("rae", "researcher"), anonymous = new(portal.Url);
        using var worker = new Visitor(portal.Url, (string?)(await admin.PostAsync("/api/worker-tokens", new { label = "lab" }))["secret"]);
        var id = (string?)(await researcher.PostAsync("/api/experiments", new { market = "competition", policies = new[] { "nash" } }))["id"];
        var link = (string)(await researcher.PostAsync("/api/shares", new { target = $"/experiments/{id}" }))["path"]!;

        // A link's holder has opened it, and also tries its secret as a token.
        using var linkHolder = new Visitor(portal.Url, link.Split('/')[^1]);
        Assert.Equal(HttpStatusCode.OK, await linkHolder.StatusOfAsync(link));
        var visitors = new Dictionary<string, Visitor> { ["anonymous"] = anonymous, ["link"] = linkHolder, ["viewer"] = viewer, ["researcher"] = researcher, ["worker"] = worker, ["admin"] = admin };
        foreach (var name in routes.Select(AccessRules.NameOf).Distinct().OrderBy(name => name.EndsWith("/logout", StringComparison.Ordinal)))
        {
            var letIn = new List<string>();
            foreach (var (who, visitor) in visitors)
            {
                var (method, pattern) = (name.Split(' ')[0], name.Split(' ')[1]);
                using var request = new HttpRequestMessage(method is "page" or "any" ? HttpMethod.Get : new(method), Parameter().Replace(pattern, "1"));
                request.Content = request.Method == HttpMethod.Get ? null : pattern.StartsWith("/account", StringComparison.Ordinal) ? new FormUrlEncodedContent([]) : Body(pattern);
                using var response = await visitor.Http.SendAsync(request);
                Assert.True((int)response.StatusCode < 500, $"{name} as {who}: {response.StatusCode}\n{portal.Log}");
                letIn.AddRange(response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden ? [] : [who]);
            }

            Assert.Equal($"{name}: {Expected(name)}", $"{name}: {string.Join(' ', letIn)}");
        }
    }

    [Fact]
    public async Task The_services_refuse_a_viewer_and_a_removed_user_whatever_page_calls_them()
    {
        await using var app = PortalHost.Build(new SiteOptions(["http://127.0.0.1:0"], WantsAccounts: true), new LabOptions(_folder.Path), "text");
        using var scope = app.Services.CreateScope();
        T Get<T>()
            where T : notnull => scope.ServiceProvider.GetRequiredService<T>();
        var viewer = new UserRecord { Name = "vic" };
        Get<LabStore>().Write(database => database.Users().Insert(viewer));
        Action[] reads = [() => Get<ExperimentService>().Results("x"), () => Get<ExperimentSearch>().Find(new()), () => Get<DataSetService>().List(), () => Get<LibraryService>().List(), () => Get<BundleService>().Export("x"), () => Get<OperationsService>().Workers()];
        reads = [.. reads, () => Get<RoadService>().List(), () => Get<RoadService>().Find("x"), () => Get<CityService>().Find("x")];
        Action[] others =
        [
            () => Get<ExperimentService>().Submit(""), () => Get<ExperimentService>().Cancel("x"), () => Get<ExperimentService>().Retry("x"), () => Get<CurationService>().Delete("x"),
            () => Get<CurationService>().Annotate("x", new()), () => Get<SeedService>().Add("x", 1), () => Get<EvaluationService>().Evaluate("x", new([])), () => Get<DataSetService>().Delete("x"),
            () => Get<DataSetService>().Select("x", null), () => Get<ImportService>().BeginUpload(), () => Get<ImportService>().Cancel("x"), () => Get<ZoneTableService>().Delete("x"),
            () => Get<LibraryService>().Delete("x"), () => Get<BundleService>().ImportAsync(Stream.Null).GetAwaiter().GetResult(), () => Get<ShareService>().Share("x"),
            () => Get<TeamService>().Members(), () => Get<TeamService>().SetRole(viewer.Id, Role.Admin), () => Get<TeamService>().NewWorkerToken("x"), () => Get<OperationsService>().PrepareBackup(),
            () => Get<DataSetService>().Attach("x", null), () => Get<RoadService>().Delete("x"), () => Get<RoadImportService>().BeginUpload(),
            () => Get<RoadImportService>().Rename("x", "y"), () => Get<RoadImportService>().Cancel("x"),
            () => Get<CityService>().Assume("town", "demandScale", null), () => Get<CityService>().ResetAssumptions("town"), () => Get<CityService>().Retry("town"),
            () => Get<CityService>().Ask("town", CityQuestion.All[0].Study),
        ];
        using var acting = Get<Caller>().ActAs(new(viewer.Id, viewer.SecurityStamp));
        Array.ForEach(reads, read => read());
        Assert.All(others, call => Assert.Throws<AccessDeniedException>(call));

        Get<LabStore>().Write(database => database.Users().Delete(viewer.Id));
        Assert.All(reads, read => Assert.Throws<AccessDeniedException>(read));
    }

    /// <summary>The policy in its own words, apart from the product's list.</summary>
    private static string Expected(string route) => route switch
    {
        _ when Open().IsMatch(route) => "anonymous link viewer researcher worker admin",
        _ when route.Contains("/api/worker/") => "worker",
        _ when AdminOnly().IsMatch(route) => "admin",
        _ when ChangesNothingShared().IsMatch(route) && !route.EndsWith("/new", StringComparison.Ordinal) && !route.EndsWith("/evaluate", StringComparison.Ordinal) => "viewer researcher admin",
        _ => "researcher admin",
    };

    /// <summary>Of the type that the route takes, or routing would answer before the rule is reached.</summary>
    private static HttpContent Body(string pattern) => pattern switch
    {
        "/api/datasets" or "/api/zones" or "/api/roads" or "/api/cities" => new MultipartFormDataContent(),
        "/api/experiments/import" => new StringContent("", null, "application/zip"),
        _ => new StringContent("{}", null, "application/json"),
    };

    [GeneratedRegex(@"\{[^}]+\}")]
    private static partial Regex Parameter();

    [GeneratedRegex(" /(healthz|share/|account/(login|logout|join|external))")]
    private static partial Regex Open();

    [GeneratedRegex(" /(team|hangfire|api/(backup|users|invitations|worker-tokens))")]
    private static partial Regex AdminOnly();

    [GeneratedRegex("^(GET|page) | /(_blazor|_framework|account/password|api/tokens|api/passes)")]
    private static partial Regex ChangesNothingShared();
}

using Microsoft.AspNetCore.Components.Endpoints;
using Microsoft.AspNetCore.StaticAssets;
using RidePricing.Lab;

namespace RidePricing.App.Access;

/// <summary>
/// What every route and page needs. A route that is not listed is open to nobody. The services check again, since
/// an open page calls them with no further request.
/// </summary>
internal static class AccessRules
{
    private static readonly Dictionary<string, Permission> Listed = new (Permission Needs, string[] Routes)[]
    {
        (Permission.None,
        [
            "GET /healthz", "GET /share/{secret}", "GET /account/login", "POST /account/login", "POST /account/logout", "GET /account/join/{secret}",
            "POST /account/join/{secret}", "GET /account/external", "GET /account/external/done",
        ]),
        (Permission.Read,
        [
            "page /", "page /experiments", "page /experiments/{Id}", "page /compare", "page /claims", "page /data", "page /data/{Id}", "page /library", "page /workers",
            "page /account", "page /not-found", "GET /account/password", "POST /account/password", "GET /openapi/{documentName}.json",
            "GET /api/experiments", "GET /api/experiments/{id}", "GET /api/experiments/{id}/results", "GET /api/experiments/{id}/export/{file}",
            "GET /api/compare", "GET /api/claims", "GET /api/datasets", "GET /api/datasets/template", "GET /api/datasets/{id}", "GET /api/zones", "GET /api/workers",
            "page /studies", "page /cities/{Id}",
            "page /data/roads/{Id}", "GET /api/roads", "GET /api/roads/{id}",
            "GET /api/streets/{hash}", "GET /api/experiments/{id}/rides", "GET /api/studies/{market}/{name}",
            "GET /api/passes", "POST /api/tokens", "DELETE /api/passes/{id}",
        ]),
        (Permission.Write,
        [
            "page /experiments/new", "page /algorithms/new", "page /experiments/{Id}/evaluate",
            "POST /api/experiments", "POST /api/experiments/import", "PATCH /api/experiments/{id}", "DELETE /api/experiments/{id}", "POST /api/experiments/{id}/cancel",
            "POST /api/experiments/{id}/retry", "POST /api/experiments/{id}/seeds", "POST /api/experiments/{id}/evaluations",
            "POST /api/experiments/{id}/sensitivity",
            "POST /api/datasets", "DELETE /api/datasets/{id}", "POST /api/datasets/{id}/cancel", "POST /api/datasets/{id}/import", "PUT /api/datasets/{id}/selection",
            "DELETE /api/datasets/{id}/selection", "POST /api/zones", "DELETE /api/zones/{id}", "POST /api/shares",
            "POST /api/roads", "PATCH /api/roads/{id}", "DELETE /api/roads/{id}", "POST /api/roads/{id}/cancel",
            "PUT /api/datasets/{id}/roads", "DELETE /api/datasets/{id}/roads", "POST /api/cities",
            "PUT /api/datasets/{id}/currency",
        ]),
        (Permission.Administer,
        [
            "page /team", "any /hangfire/{**path}", "GET /api/backup", "GET /api/users", "PUT /api/users/{id}/role", "DELETE /api/users/{id}", "POST /api/invitations", "POST /api/worker-tokens",
        ]),
        (Permission.Work,
        [
            "POST /api/worker/heartbeat", "POST /api/worker/runs", "DELETE /api/worker/runs/{runId}/{number:int}",
            "GET /api/worker/runs/{runId}/{number:int}/trips", "GET /api/worker/runs/{runId}/{number:int}/progress", "GET /api/worker/runs/{runId}/{number:int}/policy",
            "PUT /api/worker/runs/{runId}/{number:int}/report", "PUT /api/worker/runs/{runId}/{number:int}/progress", "PUT /api/worker/runs/{runId}/{number:int}/result",
            "PUT /api/worker/runs/{runId}/{number:int}/failure", "GET /api/worker/runs/{runId}/{number:int}/roads",
        ]),
    }.SelectMany(rule => rule.Routes.Select(route => (route, rule.Needs))).ToDictionary();

    /// <summary>A route as the list names it: its method, or "page", and its pattern.</summary>
    public static string NameOf(RouteEndpoint endpoint)
    {
        var method = endpoint.Metadata.GetMetadata<ComponentTypeMetadata>() is not null ? "page" : endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods[0] ?? "any";
        return $"{method} /{endpoint.RoutePattern.RawText?.Trim('/')}";
    }

    /// <summary>Scripts, styles and icons, which are the same for everyone.</summary>
    public static bool IsAsset(RouteEndpoint endpoint) => endpoint.Metadata.GetMetadata<StaticAssetDescriptor>() is not null || endpoint.RoutePattern.RawText == "{**path:file}";

    /// <summary>Null when the route has no rule.</summary>
    public static Permission? Of(RouteEndpoint endpoint) =>
        IsAsset(endpoint) ? Permission.None
        : NameOf(endpoint) is var name && Listed.TryGetValue(name, out var needs) ? needs
        : name.Contains(" /_blazor", StringComparison.Ordinal) || name.Contains(" /_framework/", StringComparison.Ordinal) ? Permission.Read
        : null;
}

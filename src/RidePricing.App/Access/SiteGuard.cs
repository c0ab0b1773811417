namespace RidePricing.App.Access;

/// <summary>
/// Any web page that a user has open can aim requests at the portal: through a name that resolves to loopback, or a
/// cross-site form. Both are refused here, before anything else sees them.
/// </summary>
internal sealed class SiteGuard(RequestDelegate next, SiteOptions site)
{
    private readonly bool _hasAccounts = site.HasAccounts;

    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers["Referrer-Policy"] = "same-origin";
        if (site.PublicUrl is { } outside)
        {
            // Taken from the setting, so that no forwarded header needs to be trusted.
            (request.Scheme, request.Host) = (outside.Scheme, new HostString(outside.Authority));
        }
        else if (!_hasAccounts && !SiteOptions.IsLoopback(request.Host.Host))
        {
            return Results.Problem("Without accounts, the portal answers only to localhost. Behind a proxy, start it with --public-url.", statusCode: StatusCodes.Status400BadRequest).ExecuteAsync(context);
        }

        var changesState = !(HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method)) || request.Headers.Upgrade.Count > 0;
        var isCrossSite = request.Headers.Origin is [{ } origin] ? origin != $"{request.Scheme}://{request.Host}" : request.Headers["Sec-Fetch-Site"] == "cross-site";
        return changesState && isCrossSite ? Results.Problem("The request comes from another site.", statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context) : next(context);
    }
}

using RidePricing.Lab;
using RidePricing.Lab.Accounts;

namespace RidePricing.App.Access;

/// <summary>Finds out who sent a request, and lets it through only if its route's rule allows.</summary>
internal sealed class AccessGate(RequestDelegate next, Caller caller)
{
    private const string Bearer = "Bearer ";

    public async Task InvokeAsync(HttpContext context, Doorway doorway)
    {
        var header = context.Request.Headers.Authorization.ToString();
        var hasToken = header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase);
        using var acting = caller.ActAs(hasToken ? doorway.CredentialOfToken(header[Bearer.Length..].Trim()) : Session.CredentialOf(context.User));
        if (context.GetEndpoint() is RouteEndpoint endpoint && Refusal(context, endpoint, hasToken) is { } refusal)
        {
            await refusal.ExecuteAsync(context);
            return;
        }

        await next(context);
    }

    private IResult? Refusal(HttpContext context, RouteEndpoint endpoint, bool hasToken)
    {
        try
        {
            var needs = AccessRules.Of(endpoint) ?? throw new AccessDeniedException("This route has no access rule.");
            if (needs != Permission.None)
            {
                caller.Demand(needs);
            }

            return null;
        }
        catch (AccessDeniedException denial)
        {
            var (request, isKnown) = (context.Request, caller.Identity.Permissions != Permission.None);
            if (!hasToken && Portal.PortalSetup.WantsPage(request))
            {
                return isKnown ? AccountPages.Notice("Not for your role", denial.Message, StatusCodes.Status403Forbidden)
                    : Results.Redirect($"/account/login?back={Uri.EscapeDataString(request.Path + request.QueryString)}");
            }

            context.Response.Headers.WWWAuthenticate = isKnown ? default : "Bearer";
            return Results.Problem(denial.Message, statusCode: isKnown ? StatusCodes.Status403Forbidden : StatusCodes.Status401Unauthorized);
        }
    }
}

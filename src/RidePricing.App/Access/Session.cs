using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Components.Server.Circuits;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using RidePricing.Lab;
using RidePricing.Lab.Accounts;

namespace RidePricing.App.Access;

/// <summary>A browser's session. Its cookie names only the session, the user and their security stamp; all else is looked up as it is needed.</summary>
internal static class Session
{
    public const string Scheme = "session", ExternalScheme = "external", OpenIdScheme = "openid";
    private const string StampClaim = "stamp", SessionClaim = "session";

    /// <summary>A cookie from before sessions were recorded could never be ended, so it counts for nothing.</summary>
    public static Credential? CredentialOf(ClaimsPrincipal user) =>
        user.FindFirstValue(ClaimTypes.NameIdentifier) is { } id && user.FindFirstValue(SessionClaim) is { } session
            ? new(id, user.FindFirstValue(StampClaim), SessionId: session)
            : null;

    public static Task BeginAsync(HttpContext context, UserRecord user)
    {
        var doorway = context.RequestServices.GetRequiredService<Doorway>();
        Forget(context, doorway);
        Claim[] claims = [new(ClaimTypes.NameIdentifier, user.Id), new(StampClaim, user.SecurityStamp), new(SessionClaim, doorway.BeginSession())];
        return context.SignInAsync(Scheme, new ClaimsPrincipal(new ClaimsIdentity(claims, Scheme)), new AuthenticationProperties { IsPersistent = true });
    }

    public static IResult End(HttpContext context, Doorway doorway)
    {
        Forget(context, doorway);
        return Results.SignOut(new AuthenticationProperties { RedirectUri = "/account/login" }, [Scheme]);
    }

    public static IServiceCollection AddSessions(this IServiceCollection services, SiteOptions site)
    {
        var authentication = services.AddSingleton(site).AddScoped<CircuitHandler, PageCaller>().AddAuthentication(Scheme)
            .AddCookie(Scheme, cookie => (cookie.Cookie.Name, cookie.ExpireTimeSpan) = ("ridepricing", TimeSpan.FromDays(14)))
            .AddCookie(ExternalScheme, cookie => (cookie.Cookie.Name, cookie.ExpireTimeSpan) = ("ridepricing-external", TimeSpan.FromMinutes(5)));
        if (site.OpenId is { } provider)
        {
            authentication.AddOpenIdConnect(OpenIdScheme, openId =>
            {
                (openId.Authority, openId.ClientId, openId.ClientSecret) = (provider.Authority, provider.ClientId, provider.ClientSecret);
                (openId.SignInScheme, openId.MapInboundClaims, openId.RequireHttpsMetadata) = (ExternalScheme, false, !new Uri(provider.Authority).IsLoopback);

                // An account is named by the address when the provider gives no user name.
                openId.Scope.Add(OpenIdConnectScope.Email);

                // The answer comes as a plain redirect, since a form posted from the provider would be a cross-site write.
                (openId.ResponseType, openId.ResponseMode) = (OpenIdConnectResponseType.Code, OpenIdConnectResponseMode.Query);
                foreach (var cookie in new[] { openId.CorrelationCookie, openId.NonceCookie })
                {
                    (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
                }

                openId.Events.OnRemoteFailure = failure =>
                {
                    failure.HttpContext.RequestServices.GetRequiredService<ILogger<SiteOptions>>().LogWarning("Single sign-on failed: {Cause}", failure.Failure?.Message);
                    failure.HandleResponse();
                    return AccountPages.Notice("Single sign-on failed", "The provider did not confirm who you are. Try again.", StatusCodes.Status400BadRequest).ExecuteAsync(failure.HttpContext);
                };
            });
        }

        return services;
    }

    private static void Forget(HttpContext context, Doorway doorway)
    {
        if (context.User.FindFirstValue(SessionClaim) is { } session)
        {
            doorway.EndSession(session);
        }
    }

    /// <summary>Everything that an open page does is done as the user who opened it.</summary>
    private sealed class PageCaller(Caller caller, AuthenticationStateProvider state) : CircuitHandler
    {
        public override Func<CircuitInboundActivityContext, Task> CreateInboundActivityHandler(Func<CircuitInboundActivityContext, Task> next) => async activity =>
        {
            using var acting = caller.ActAs(CredentialOf((await state.GetAuthenticationStateAsync()).User));
            await next(activity);
        };
    }
}

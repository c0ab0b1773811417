using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Components.Server.Circuits;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using RidePricing.Lab;
using RidePricing.Lab.Accounts;

namespace RidePricing.App.Access;

/// <summary>A browser's session. Its cookie names only the user and their security stamp; all else is looked up as it is needed.</summary>
internal static class Session
{
    public const string Scheme = "session", ExternalScheme = "external", OpenIdScheme = "openid";
    private const string StampClaim = "stamp";

    public static Credential? CredentialOf(ClaimsPrincipal user) =>
        user.FindFirstValue(ClaimTypes.NameIdentifier) is { } id ? new(id, user.FindFirstValue(StampClaim)) : null;

    public static Task BeginAsync(HttpContext context, UserRecord user) => context.SignInAsync(
        Scheme, new ClaimsPrincipal(new ClaimsIdentity([new(ClaimTypes.NameIdentifier, user.Id), new(StampClaim, user.SecurityStamp)], Scheme)),
        new AuthenticationProperties { IsPersistent = true });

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

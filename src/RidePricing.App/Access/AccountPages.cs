using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using RidePricing.App.Portal.Accounts;
using RidePricing.Core;
using RidePricing.Lab;
using RidePricing.Lab.Accounts;

namespace RidePricing.App.Access;

/// <summary>Signing in, joining and changing a password: plain forms, since they set a cookie. <see cref="SiteGuard"/> keeps other sites from posting them.</summary>
internal static class AccountPages
{
    private const string InvitationKey = "invitation";
    private const int MaxFormBytes = 16_384;

    public static void MapAccountPages(this WebApplication app)
    {
        var account = app.MapGroup("/account").ExcludeFromDescription().DisableAntiforgery().WithMetadata(new RequestSizeLimitAttribute(MaxFormBytes));
        account.MapGet("/login", (SiteOptions site, string? back) => site.HasAccounts ? Form(AccountForm.SignIn, back) : Results.Redirect("/"));
        account.MapPost("/login", (HttpContext context, Doorway doorway, [FromForm] string? name, [FromForm] string? password, string? back) =>
            EnterAsync(context, () => doorway.CheckPasswordAsync(name ?? "", password ?? ""), back, fault => Form(AccountForm.SignIn, back, name, fault)));
        account.MapPost("/logout", Session.End);
        account.MapGet("/join/{secret}", (string secret, Doorway doorway) => JoinForm(doorway, secret));
        account.MapPost("/join/{secret}",
            (HttpContext context, Doorway doorway, string secret, [FromForm] string? name, [FromForm] string? password, [FromForm] string? revoke) =>
            EnterAsync(context, () => doorway.JoinAsync(secret, name ?? "", password ?? "", revokesTokens: revoke is not null),
                null, fault => JoinForm(doorway, secret, name, fault)));
        account.MapGet("/password", () => Form(AccountForm.ChangePassword));
        account.MapPost("/password",
            (HttpContext context, Doorway doorway, Caller caller, [FromForm] string? current, [FromForm] string? password, [FromForm] string? revoke) =>
            EnterAsync(context, () => doorway.ChangePasswordAsync(caller.Name, current ?? "", password ?? "", revoke is not null),
                "/account", fault => Form(AccountForm.ChangePassword, fault: fault)));
        account.MapGet("/external", BeginExternalAsync);
        account.MapGet("/external/done", EndExternalAsync);
    }

    public static IResult Notice(string title, string text, int status) =>
        new RazorComponentResult<PlainPage>(new { Title = title, Notice = text }) { StatusCode = status };

    private static IResult Form(AccountForm form, string? back = null, string? name = null, string? fault = null, string? invitation = null) =>
        new RazorComponentResult<AccountFormPage>(new { Kind = form.ToString(), Back = back, Name = name, Fault = fault, Invitation = invitation })
        {
            StatusCode = fault is null ? StatusCodes.Status200OK : StatusCodes.Status400BadRequest,
        };

    private static IResult JoinForm(Doorway doorway, string secret, string? name = null, string? fault = null) => doorway.Invitation(secret) is { } invitation
        ? Form(invitation.UserId is null ? AccountForm.Join : AccountForm.NewPassword, null, name, fault, secret)
        : Notice("This link no longer works", "It has been used, has expired or was withdrawn. Ask an admin for a new one.", StatusCodes.Status404NotFound);

    private static async Task<IResult> EnterAsync(HttpContext context, Func<Task<UserRecord>> enter, string? back, Func<string, IResult> refuse)
    {
        try
        {
            await Session.BeginAsync(context, await enter());
            return Results.Redirect(RedirectHttpResult.IsLocalUrl(back) && back.All(char.IsAscii) ? back : "/");
        }
        catch (InputException refusal)
        {
            return refuse(refusal.Message);
        }
    }

    private static async Task<IResult> BeginExternalAsync(HttpContext context, SiteOptions site, ILogger<SiteOptions> log, string? invitation, string? back)
    {
        if (site.OpenId is null)
        {
            return Results.Redirect("/account/login");
        }

        try
        {
            var returnTo = $"/account/external/done?back={Uri.EscapeDataString(back ?? "/")}";
            await context.ChallengeAsync(Session.OpenIdScheme, new AuthenticationProperties { RedirectUri = returnTo, Items = { [InvitationKey] = invitation } });
            return Results.Empty;
        }
        catch (InvalidOperationException error)
        {
            log.LogWarning("Single sign-on could not read the configuration of {Authority}: {Cause}", site.OpenId.Authority, error.GetBaseException().Message);
            return Notice(
                "Single sign-on is unavailable",
                "The provider did not answer, or its configuration could not be read. Try again later, or sign in with a password. The portal's log has the cause.",
                StatusCodes.Status502BadGateway);
        }
    }

    /// <summary>Having an identity at the provider is not enough: the first time, it takes an invitation too.</summary>
    private static async Task<IResult> EndExternalAsync(HttpContext context, Doorway doorway, string? back)
    {
        var outside = await context.AuthenticateAsync(Session.ExternalScheme);
        await context.SignOutAsync(Session.ExternalScheme);
        if (outside.Principal?.FindFirst("sub") is not { } subject)
        {
            return Results.Redirect("/account/login");
        }

        var (externalId, name) = ($"{subject.Issuer} {subject.Value}", outside.Principal.FindFirstValue("preferred_username") ?? outside.Principal.FindFirstValue("email") ?? subject.Value);
        async Task<UserRecord> EnterOrJoin() => outside.Properties!.GetString(InvitationKey) is { Length: > 0 } invitation
            ? await doorway.JoinAsync(invitation, string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) || letter is '@' or '.' or '_' ? letter : '-')), null, externalId)
            : doorway.FindExternal(externalId) ?? throw new InputException("You have no account here yet. Ask an admin for an invitation.");
        return await EnterAsync(context, EnterOrJoin, back, fault => Notice("Not signed in", fault, StatusCodes.Status403Forbidden));
    }
}

internal enum AccountForm
{
    SignIn,
    Join,
    NewPassword,
    ChangePassword,
}

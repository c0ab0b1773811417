using RidePricing.Core;
using RidePricing.Lab.Accounts;

namespace RidePricing.App.Api;

internal static class TeamRoutes
{
    public static void MapTeam(this RouteGroupBuilder api)
    {
        var group = api.MapGroup("").WithTags("Team");
        group.MapGet("/users", (TeamService team) => team.Members()).WithSummary("The users and their roles");
        group.MapPut("/users/{id}/role", (string id, RoleChoice choice, TeamService team) => team.SetRole(id, RoleOf(choice.Role))).WithSummary("Change a user's role");
        group.MapDelete("/users/{id}", (string id, TeamService team) => team.Remove(id)).WithSummary("Remove a user, with their tokens and share links");
        group.MapPost("/invitations", (Invitation invitation, TeamService team) => Link("/account/join/", team.Invite(invitation.Label, RoleOf(invitation.Role))))
            .WithSummary("A link that makes one account");
        group.MapPost("/tokens", (Labelled token, TeamService team) => team.NewToken(token.Label)).WithSummary("A token that acts as the caller");
        group.MapPost("/worker-tokens", (Labelled token, TeamService team) => team.NewWorkerToken(token.Label)).WithSummary("A token for workers");
        group.MapPost("/shares", (Sharing sharing, ShareService shares) => Link("/share/", shares.Share(sharing.Target))).WithSummary("A read-only link to an experiment or a comparison");
        group.MapGet("/passes", (TeamService team) => team.Passes()).WithSummary("The caller's tokens and links, or for an admin everyone's");
        group.MapDelete("/passes/{id}", (string id, TeamService team) =>
            team.Revoke(id) ? Results.NoContent() : Results.Problem("You have no token or link with this id.", statusCode: StatusCodes.Status404NotFound)).WithSummary("Revoke one");
    }

    private static IssuedLink Link(string prefix, IssuedPass pass) => new(pass.Id, prefix + pass.Secret);

    private static Role RoleOf(string? name) => Enum.GetValues<Role>().Cast<Role?>().FirstOrDefault(role => Wording.Kebab(role!) == name)
        ?? throw new InputException([new("role", "must be viewer, researcher or admin.")]);

    internal sealed record RoleChoice(string? Role);

    internal sealed record Invitation(string? Label, string? Role);

    internal sealed record Labelled(string? Label);

    internal sealed record Sharing(string? Target);

    internal sealed record IssuedLink(string Id, string Path);
}

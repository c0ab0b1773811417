using LiteDB;
using Microsoft.Extensions.Logging;
using RidePricing.Core;
using RidePricing.Lab.Library;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Accounts;

internal sealed record Member(string Id, string Name, string Role, bool IsLocked);

/// <summary>A pass as its owner or an admin sees it, without its secret.</summary>
internal sealed record PassSummary(string Id, string Kind, string Label, string? Owner, string? Target, DateTime Created, DateTime? Expires);

/// <summary>Users, their roles, and the tokens and links that they give out.</summary>
internal sealed class TeamService(LabStore store, Caller caller, ILogger<TeamService> log)
{
    private static readonly TimeSpan InvitationLasts = TimeSpan.FromDays(7);

    public IReadOnlyList<Member> Members()
    {
        caller.Demand(Permission.Administer);
        return store.Read(database => database.Users().FindAll().OrderBy(user => user.NormalizedName, StringComparer.Ordinal)
            .Select(user => new Member(user.Id, user.Name, Wording.Kebab(user.Role), user.LockedUntilUtc > DateTime.UtcNow)).ToList());
    }

    public void SetRole(string userId, Role role) => ChangeUser(userId, $"gives the role {role} to", (database, user) =>
    {
        user.Role = role;
        database.Users().Update(user);
    });

    /// <summary>Their tokens and share links go with them; their experiments stay.</summary>
    public void Remove(string userId) => ChangeUser(userId, "removes", (database, user) =>
    {
        database.Passes().DeleteMany(pass => pass.UserId == user.Id);
        database.Users().Delete(user.Id);
    });

    public IssuedPass Invite(string? label, Role role) =>
        Issue(Permission.Administer, new() { Kind = PassKind.Invitation, Label = $"{GivenName.Check(label)} ({Wording.Kebab(role)})", Role = role, ExpiresUtc = DateTime.UtcNow + InvitationLasts });

    public IssuedPass ResetPassword(string userId) => Issue(Permission.Administer, new()
    {
        Kind = PassKind.Invitation,
        Label = $"New password for {(Members().FirstOrDefault(member => member.Id == userId) ?? throw NoSuchUser()).Name}",
        UserId = userId,
        ExpiresUtc = DateTime.UtcNow + InvitationLasts,
    });

    /// <summary>A token that may do what its user may, now and after any change of role.</summary>
    public IssuedPass NewToken(string? label) => Issue(Permission.Read, new()
    {
        Kind = PassKind.Token,
        Label = GivenName.Check(label),
        UserId = caller.Identity.UserId ?? throw new InputException("This portal has no accounts, so scripts need no token."),
    });

    public IssuedPass NewWorkerToken(string? label) => Issue(Permission.Administer, new() { Kind = PassKind.WorkerToken, Label = GivenName.Check(label) });

    /// <summary>The caller's own, or for an admin everyone's. Newest first.</summary>
    public IReadOnlyList<PassSummary> Passes()
    {
        caller.Demand(Permission.Read);
        return store.Read(database => database.Passes().FindAll().ToList().Where(pass => !(pass.ExpiresUtc < DateTime.UtcNow) && IsVisible(pass)).OrderByDescending(pass => pass.CreatedUtc)
            .Select(pass => new PassSummary(
                pass.Id, Wording.Kebab(pass.Kind), pass.Label, pass.UserId is null ? null : database.Users().FindById(pass.UserId)?.Name, pass.Target, pass.CreatedUtc, pass.ExpiresUtc)).ToList());
    }

    /// <summary>Returns false when the caller has no such pass.</summary>
    public bool Revoke(string passId)
    {
        caller.Demand(Permission.Read);
        var isRevoked = store.Write(database => database.Passes().FindById(passId) is { } pass && IsVisible(pass) && database.Passes().Delete(passId));
        if (isRevoked)
        {
            log.LogInformation("{Caller} revokes pass {PassId}", caller.Name, passId);
        }

        return isRevoked;
    }

    internal IssuedPass Issue(Permission needed, PassRecord pass)
    {
        caller.Demand(needed);
        log.LogInformation("{Caller} issues {Kind} {PassId}", caller.Name, pass.Kind, pass.Id);
        return store.Write(database => database.Issue(pass));
    }

    private static InputException NoSuchUser() => new("There is no such user.");

    private bool IsVisible(PassRecord pass) => caller.Identity is var me && (me.Permissions.HasFlag(Permission.Administer) || pass.UserId == me.UserId);

    private void ChangeUser(string userId, string deed, Action<ILiteDatabase, UserRecord> change)
    {
        caller.Demand(Permission.Administer);
        var admin = caller.Name;
        store.Write(database =>
        {
            var user = database.Users().FindById(userId) ?? throw NoSuchUser();
            change(database, user);
            if (!database.Users().Exists(other => other.Role == Role.Admin))
            {
                throw new InputException("That would leave the portal with no admin. Make someone else an admin first.");
            }

            log.LogInformation("{Caller} {Deed} {User}", admin, deed, user.Name);
        });
    }
}

using LiteDB;
using Microsoft.Extensions.Logging;
using RidePricing.Core;
using RidePricing.Lab.Library;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Accounts;

internal sealed record Member(string Id, string Name, string Role, bool IsLocked);

/// <summary>A pass as its owner or an admin sees it, without its secret.</summary>
internal sealed record PassSummary(string Id, string Kind, string Label, string? Owner, string? Target, DateTime Created, DateTime? Expires)
{
    public string? Issuer { get; init; }

    public bool Works { get; init; }

    /// <summary>Why it should be replaced; null when all is well.</summary>
    public string? Warning { get; init; }
}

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
            .Select(pass => Summarise(database, pass)).ToList());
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
        // Looked up before the check, so that someone who is removed in between is never taken for the operator.
        var issuer = caller.Identity;
        caller.Demand(needed);
        (pass.IssuerId, pass.IssuerName) = issuer.UserId is null ? (PassRecord.Operator, null) : (issuer.UserId, issuer.Name);
        log.LogInformation("{Caller} issues {Kind} {PassId}", caller.Name, pass.Kind, pass.Id);
        return store.Write(database => database.Issue(pass));
    }

    private static PassSummary Summarise(ILiteDatabase database, PassRecord pass)
    {
        var (owner, works) = (pass.UserId is null ? null : database.Users().FindById(pass.UserId)?.Name, database.IsGranted(pass));
        return new(pass.Id, Wording.Kebab(pass.Kind), pass.Label, owner, pass.Target, pass.CreatedUtc, pass.ExpiresUtc)
        {
            Issuer = pass.IssuerName,
            Works = works,
            Warning = (pass.Kind, pass.IssuerId, works) switch
            {
                (PassKind.WorkerToken, null, _) => "Nobody knows who made it. Replace it, so that it ends with its issuer's rights.",
                (_, _, true) => null,
                (PassKind.Share, _, _) => "It has stopped working: its owner may no longer share.",
                (_, null, _) => "It has stopped working: nobody knows who made it. Make a new one.",
                (PassKind.WorkerToken, _, _) =>
                    $"It has stopped working: {pass.IssuerName} is no longer an admin. Give its workers a new token, and change the queue's password.",
                _ => $"It has stopped working: {pass.IssuerName} is no longer an admin.",
            },
        };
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

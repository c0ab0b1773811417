using Microsoft.AspNetCore.Identity;
using RidePricing.Core;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Accounts;

/// <summary>The ways in for someone who has no session yet: a password, an invitation, an outside identity or a token.</summary>
internal sealed class Doorway(LabStore store, UserManager<UserRecord> users)
{
    public const int ShortestPassword = 12;
    private const string SetUpLabel = "Set-up link";
    private const int LongestText = 200;

    /// <summary>One at a time, so that guesses sent together cannot slip past the lockout, and an invitation cannot be used twice.</summary>
    private static readonly SemaphoreSlim OneAtATime = new(1);

    /// <summary>The secret of a link that makes an admin, when there is none yet or one is asked for. An earlier such link stops working.</summary>
    public string? IssueSetUpLink(bool evenWithAdmin) => store.Write(database =>
    {
        database.Passes().DeleteMany(pass => pass.Kind == PassKind.Invitation && pass.Label == SetUpLabel);
        var link = new PassRecord
        {
            Kind = PassKind.Invitation,
            Label = SetUpLabel,
            Role = Role.Admin,
            IssuerId = PassRecord.Operator,
            ExpiresUtc = DateTime.UtcNow.AddDays(1),
        };
        return evenWithAdmin || !database.Users().Exists(user => user.Role == Role.Admin) ? database.Issue(link).Secret : null;
    });

    /// <summary>Returns the id that the session's cookie is to hold.</summary>
    public string BeginSession() => store.Write(database =>
    {
        var (session, now) = (new SessionRecord(), DateTime.UtcNow);
        database.Sessions().DeleteMany(old => old.ExpiresUtc < now);
        database.Sessions().Insert(session);
        return session.Id;
    });

    public void EndSession(string id) => store.Write(database => database.Sessions().Delete(id));

    public Credential? CredentialOfToken(string secret) => store.Read(database => database.PassFor(secret, PassKind.Token, PassKind.WorkerToken)) is { } token ? new(TokenId: token.Id) : null;

    public PassRecord? Invitation(string secret) => store.Read(database => database.PassFor(secret, PassKind.Invitation));

    public UserRecord? FindExternal(string externalId) => store.Read(database => database.Users().FindOne(user => user.ExternalId == externalId));

    /// <exception cref="InputException">It gives no hint whether the name exists, or is locked.</exception>
    public Task<UserRecord> CheckPasswordAsync(string name, string password) => AloneAsync(async () =>
    {
        var user = name.Length <= LongestText && password.Length <= LongestText ? await users.FindByNameAsync(name.Trim()) : null;
        if (user?.PasswordHash is null || await users.IsLockedOutAsync(user))
        {
            // As slow as a real check.
            users.PasswordHasher.HashPassword(new(), "");
        }
        else if (await users.CheckPasswordAsync(user, password))
        {
            await users.ResetAccessFailedCountAsync(user);
            return user;
        }
        else
        {
            await users.AccessFailedAsync(user);
        }

        var lockout = users.Options.Lockout;
        throw new InputException($"The name or the password is wrong. After {lockout.MaxFailedAccessAttempts} wrong tries, an account is locked for {lockout.DefaultLockoutTimeSpan.TotalMinutes:0} minutes.");
    });

    /// <summary>Uses up an invitation: makes its account, with a password or an outside identity, or gives its user that in place of the old password.</summary>
    public Task<UserRecord> JoinAsync(string secret, string name, string? password, string? externalId = null, bool revokesTokens = false) => AloneAsync(async () =>
    {
        var invitation = Invitation(secret) ?? throw new InputException("This link has been used, has expired or was withdrawn. Ask an admin for a new one.");
        var isAnothersIdentity = externalId is not null && FindExternal(externalId) is { } holder && holder.Id != invitation.UserId;
        if (name.Length > LongestText || password?.Length > LongestText || isAnothersIdentity)
        {
            throw new InputException(externalId is null ? $"A name and a password may each have at most {LongestText} characters." : "That identity has an account already. Sign in with it instead.");
        }

        var user = invitation.UserId is null ? new UserRecord { Name = name.Trim(), Role = invitation.Role } : (await users.FindByIdAsync(invitation.UserId))!;
        user.ExternalId = externalId ?? user.ExternalId;
        if (password is not null)
        {
            Require(await users.PasswordValidators[0].ValidateAsync(users, user, password));
        }

        (user.PasswordHash, user.LockedUntilUtc, user.FailedSignIns) = (password is null ? null : users.PasswordHasher.HashPassword(user, password), null, 0);
        Require(invitation.UserId is null ? await users.CreateAsync(user) : await users.UpdateSecurityStampAsync(user));
        store.Write(database => database.Passes().Delete(invitation.Id));
        EndOldWaysIn(user, revokesTokens);
        return user;
    });

    /// <summary>Ends the user's other sessions too.</summary>
    public async Task<UserRecord> ChangePasswordAsync(string name, string current, string replacement, bool revokesTokens = false)
    {
        var user = await CheckPasswordAsync(name, current);
        Require(replacement.Length <= LongestText ? await users.ChangePasswordAsync(user, current, replacement) : throw new InputException($"A password may have at most {LongestText} characters."));
        EndOldWaysIn(user, revokesTokens);
        return user;
    }

    /// <summary>A reset link that is still about would undo the new password. Whoever knew the old one may have made tokens and invitations.</summary>
    private void EndOldWaysIn(UserRecord user, bool revokesTokens) => store.Write(database =>
    {
        var id = user.Id;
        database.Passes().DeleteMany(pass => pass.Kind == PassKind.Invitation && pass.UserId == id);
        if (revokesTokens)
        {
            database.Passes().DeleteMany(pass => (pass.Kind == PassKind.Token && pass.UserId == id) || (pass.Kind == PassKind.Invitation && pass.IssuerId == id));
        }
    });

    private static void Require(IdentityResult result)
    {
        if (!result.Succeeded)
        {
            throw new InputException(string.Join(' ', result.Errors.Select(error => error.Description)));
        }
    }

    private static async Task<UserRecord> AloneAsync(Func<Task<UserRecord>> enter)
    {
        await OneAtATime.WaitAsync();
        try
        {
            return await enter();
        }
        finally
        {
            OneAtATime.Release();
        }
    }
}

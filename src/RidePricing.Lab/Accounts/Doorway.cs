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
        return evenWithAdmin || !database.Users().Exists(user => user.Role == Role.Admin)
            ? database.Issue(new() { Kind = PassKind.Invitation, Label = SetUpLabel, Role = Role.Admin, ExpiresUtc = DateTime.UtcNow.AddDays(1) }).Secret
            : null;
    });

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

    /// <summary>Uses up an invitation: makes its account, with a password or an outside identity, or sets its user's password.</summary>
    public Task<UserRecord> JoinAsync(string secret, string name, string? password, string? externalId = null) => AloneAsync(async () =>
    {
        var invitation = Invitation(secret) ?? throw new InputException("This link has been used, has expired or was withdrawn. Ask an admin for a new one.");
        if (name.Length > LongestText || password?.Length > LongestText || (externalId is not null && FindExternal(externalId) is not null))
        {
            throw new InputException(externalId is null ? $"A name and a password may each have at most {LongestText} characters." : "That identity has an account already. Sign in with it instead.");
        }

        var user = invitation.UserId is null ? new UserRecord { Name = name.Trim(), Role = invitation.Role } : (await users.FindByIdAsync(invitation.UserId))!;
        user.ExternalId = externalId ?? user.ExternalId;
        if (password is not null)
        {
            Require(await users.PasswordValidators[0].ValidateAsync(users, user, password));
            (user.PasswordHash, user.LockedUntilUtc, user.FailedSignIns) = (users.PasswordHasher.HashPassword(user, password), null, 0);
        }

        Require(invitation.UserId is null ? await users.CreateAsync(user) : await users.UpdateSecurityStampAsync(user));
        store.Write(database => database.Passes().Delete(invitation.Id));
        return user;
    });

    /// <summary>Ends the user's other sessions too.</summary>
    public async Task<UserRecord> ChangePasswordAsync(string name, string current, string replacement)
    {
        var user = await CheckPasswordAsync(name, current);
        Require(replacement.Length <= LongestText ? await users.ChangePasswordAsync(user, current, replacement) : throw new InputException($"A password may have at most {LongestText} characters."));
        return user;
    }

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

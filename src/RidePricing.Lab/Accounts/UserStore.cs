using Microsoft.AspNetCore.Identity;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Accounts;

/// <summary>ASP.NET Core Identity's users, over LiteDB.</summary>
internal sealed class UserStore(LabStore store) : IUserPasswordStore<UserRecord>, IUserLockoutStore<UserRecord>, IUserSecurityStampStore<UserRecord>
{
    /// <summary>The stamp that each user had when this scope read them.</summary>
    private readonly Dictionary<string, string> _stampsRead = [];

    public Task<IdentityResult> CreateAsync(UserRecord user, CancellationToken cancellationToken) => Task.FromResult(store.Write(database =>
    {
        if (database.Users().Exists(other => other.NormalizedName == user.NormalizedName))
        {
            return IdentityResult.Failed(new IdentityErrorDescriber().DuplicateUserName(user.Name));
        }

        database.Users().Insert(user);
        return IdentityResult.Success;
    }));

    /// <summary>A sign-in that was under way must not undo a change of role or of password made in the meantime.</summary>
    public Task<IdentityResult> UpdateAsync(UserRecord user, CancellationToken cancellationToken) => Task.FromResult(store.Write(database =>
    {
        if (database.Users().FindById(user.Id) is not { } stored || stored.SecurityStamp != _stampsRead.GetValueOrDefault(user.Id, user.SecurityStamp))
        {
            return IdentityResult.Failed(new IdentityErrorDescriber().ConcurrencyFailure());
        }

        (user.Role, _stampsRead[user.Id]) = (stored.Role, user.SecurityStamp);
        database.Users().Update(user);
        return IdentityResult.Success;
    }));

    public Task<IdentityResult> DeleteAsync(UserRecord user, CancellationToken cancellationToken) => throw new NotSupportedException("Users are removed through TeamService, with what they own.");

    public Task<UserRecord?> FindByIdAsync(string userId, CancellationToken cancellationToken) => Found(store.Read(database => database.Users().FindById(userId)));

    public Task<UserRecord?> FindByNameAsync(string normalizedUserName, CancellationToken cancellationToken) =>
        Found(store.Read(database => database.Users().FindOne(user => user.NormalizedName == normalizedUserName)));

    public Task<string> GetUserIdAsync(UserRecord user, CancellationToken cancellationToken) => Task.FromResult(user.Id);

    public Task<string?> GetUserNameAsync(UserRecord user, CancellationToken cancellationToken) => Task.FromResult<string?>(user.Name);

    public Task SetUserNameAsync(UserRecord user, string? userName, CancellationToken cancellationToken) => Task.FromResult(user.Name = userName ?? "");

    public Task<string?> GetNormalizedUserNameAsync(UserRecord user, CancellationToken cancellationToken) => Task.FromResult<string?>(user.NormalizedName);

    public Task SetNormalizedUserNameAsync(UserRecord user, string? normalizedName, CancellationToken cancellationToken) => Task.FromResult(user.NormalizedName = normalizedName ?? "");

    public Task<string?> GetPasswordHashAsync(UserRecord user, CancellationToken cancellationToken) => Task.FromResult(user.PasswordHash);

    public Task SetPasswordHashAsync(UserRecord user, string? passwordHash, CancellationToken cancellationToken) => Task.FromResult(user.PasswordHash = passwordHash);

    public Task<bool> HasPasswordAsync(UserRecord user, CancellationToken cancellationToken) => Task.FromResult(user.PasswordHash is not null);

    public Task<string?> GetSecurityStampAsync(UserRecord user, CancellationToken cancellationToken) => Task.FromResult<string?>(user.SecurityStamp);

    public Task SetSecurityStampAsync(UserRecord user, string stamp, CancellationToken cancellationToken) => Task.FromResult(user.SecurityStamp = stamp);

    public Task<int> GetAccessFailedCountAsync(UserRecord user, CancellationToken cancellationToken) => Task.FromResult(user.FailedSignIns);

    public Task<int> IncrementAccessFailedCountAsync(UserRecord user, CancellationToken cancellationToken) => Task.FromResult(++user.FailedSignIns);

    public Task ResetAccessFailedCountAsync(UserRecord user, CancellationToken cancellationToken) => Task.FromResult(user.FailedSignIns = 0);

    public Task<bool> GetLockoutEnabledAsync(UserRecord user, CancellationToken cancellationToken) => Task.FromResult(true);

    public Task SetLockoutEnabledAsync(UserRecord user, bool enabled, CancellationToken cancellationToken) => Task.CompletedTask;

    public Task<DateTimeOffset?> GetLockoutEndDateAsync(UserRecord user, CancellationToken cancellationToken) => Task.FromResult((DateTimeOffset?)user.LockedUntilUtc);

    public Task SetLockoutEndDateAsync(UserRecord user, DateTimeOffset? lockoutEnd, CancellationToken cancellationToken) => Task.FromResult(user.LockedUntilUtc = lockoutEnd?.UtcDateTime);

    public void Dispose()
    {
    }

    private Task<UserRecord?> Found(UserRecord? user)
    {
        if (user is not null)
        {
            _stampsRead[user.Id] = user.SecurityStamp;
        }

        return Task.FromResult(user);
    }
}

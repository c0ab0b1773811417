using RidePricing.Core;
using RidePricing.Lab.Accounts;
using RidePricing.Lab.Store;

namespace RidePricing.Lab;

[Flags]
internal enum Permission
{
    None = 0,
    Read = 1,
    Write = 2,
    Administer = 4,

    /// <summary>Take runs and report on them.</summary>
    Work = 8,
    All = Read | Write | Administer | Work,
}

/// <summary>What a request or an open page has shown of itself: a session, a token, or that it is the portal's own work.</summary>
internal sealed record Credential(string? UserId = null, string? SecurityStamp = null, string? TokenId = null, bool IsPortal = false, string? SessionId = null);

/// <summary>Who a credential stands for at this moment.</summary>
internal sealed record Identity(string Name, Permission Permissions, string? UserId = null, Role? Role = null);

internal sealed class AccessDeniedException(string message) : InputException(message);

/// <summary>
/// Who is behind the request or the open page that is being served. Every check looks the credential up anew, so
/// a change of role, a removal or a revoked token takes effect at once. With accounts, code that has no credential may do nothing.
/// </summary>
internal sealed class Caller(LabStore store, LabOptions options)
{
    private static readonly Identity Nobody = new("", Permission.None);
    private readonly AsyncLocal<Credential?> _credential = new();

    public bool HasAccounts => options.HasAccounts;

    public Identity Identity => !HasAccounts || _credential.Value?.IsPortal == true ? new(Environment.UserName, Permission.All) : LookUp(_credential.Value);

    public string Name => Identity.Name;

    public bool May(Permission permission) => Identity.Permissions.HasFlag(permission);

    /// <exception cref="AccessDeniedException">The caller may not.</exception>
    public void Demand(Permission permission)
    {
        if (Identity is var identity && !identity.Permissions.HasFlag(permission))
        {
            throw new AccessDeniedException((identity.Permissions, permission) switch
            {
                (Permission.None, _) => "Sign in, or send a valid token.",
                (Permission.Work, _) => "A worker's token can do only a worker's job.",
                (_, Permission.Work) => "This needs a worker's token.",
                (_, Permission.Write) => "A viewer cannot change anything. Ask an admin for the role of researcher.",
                _ => "Only an admin can do this.",
            });
        }
    }

    /// <summary>Acts with this credential, here and in all that is called or started from here, until the result is disposed of.</summary>
    public IDisposable ActAs(Credential? credential)
    {
        var before = _credential.Value;
        _credential.Value = credential;
        return new Restorer(() => _credential.Value = before);
    }

    private Identity LookUp(Credential? credential) => credential is null ? Nobody : store.Read(database =>
    {
        var token = credential.TokenId is null ? null : database.Passes().FindById(credential.TokenId);
        if (token?.Kind == PassKind.WorkerToken)
        {
            return database.IsGranted(token) ? new(token.Label, Permission.Work) : Nobody;
        }

        if (credential.SessionId is { } session && !(database.Sessions().FindById(session)?.ExpiresUtc > DateTime.UtcNow))
        {
            return Nobody;
        }

        var user = (token?.UserId ?? credential.UserId) is { } id ? database.Users().FindById(id) : null;
        return user is null || (token is null && user.SecurityStamp != credential.SecurityStamp) ? Nobody : new Identity(user.Name, PermissionsOf(user.Role), user.Id, user.Role);
    });

    private static Permission PermissionsOf(Role role) =>
        Permission.Read | (role >= Role.Researcher ? Permission.Write : Permission.None) | (role == Role.Admin ? Permission.Administer : Permission.None);

    private sealed class Restorer(Action restore) : IDisposable
    {
        public void Dispose() => restore();
    }
}

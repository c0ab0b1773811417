using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using LiteDB;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Accounts;

// These classes are the stored format: renaming a property or an enum member needs a migration.

internal enum Role
{
    Viewer,
    Researcher,
    Admin,
}

internal sealed class UserRecord
{
    public string Id { get; set; } = LabStore.NewId();

    public string Name { get; set; } = "";

    public string NormalizedName { get; set; } = "";

    public Role Role { get; set; }

    /// <summary>Null for someone who signs in only through OpenID Connect.</summary>
    public string? PasswordHash { get; set; }

    /// <summary>Changes with the password, which ends the sessions that began with the old one.</summary>
    public string SecurityStamp { get; set; } = LabStore.NewId();

    public int FailedSignIns { get; set; }

    public DateTime? LockedUntilUtc { get; set; }

    /// <summary>The issuer and subject of their OpenID Connect identity.</summary>
    public string? ExternalId { get; set; }
}

internal enum PassKind
{
    /// <summary>Lets a script act as its user.</summary>
    Token,
    WorkerToken,

    /// <summary>Makes one account; with a user, sets that user's password instead.</summary>
    Invitation,

    /// <summary>Shows one experiment or comparison.</summary>
    Share,
}

/// <summary>A secret that opens something. Only its hash is kept, so it is shown once, and deleting the record revokes it.</summary>
internal sealed class PassRecord
{
    /// <summary>The issuer of what the operator makes: a set-up link, and anything on a portal without accounts.</summary>
    public const string Operator = "operator";

    public string Id { get; set; } = LabStore.NewId();

    public string Hash { get; set; } = "";

    public PassKind Kind { get; set; }

    public string Label { get; set; } = "";

    /// <summary>Whose token or share link it is, or whose password an invitation resets.</summary>
    public string? UserId { get; set; }

    /// <summary>Who made it: a user's id, or <see cref="Operator"/>. Null in format 1, which did not record that.</summary>
    public string? IssuerId { get; set; }

    /// <summary>Kept so that an admin can still be told after the issuer has been removed.</summary>
    public string? IssuerName { get; set; }

    /// <summary>The role that an invitation gives.</summary>
    public Role Role { get; set; }

    /// <summary>The path of the page that a share link shows.</summary>
    public string? Target { get; set; }

    public DateTime CreatedUtc { get; set; } = DateTime.UtcNow;

    public DateTime? ExpiresUtc { get; set; }
}

/// <summary>One browser's sign-in. Its cookie names this record, so deleting it ends every copy of that cookie.</summary>
internal sealed class SessionRecord
{
    /// <summary>However much it is used. This also bounds how many records are kept.</summary>
    public static readonly TimeSpan LongestLife = TimeSpan.FromDays(90);

    public string Id { get; set; } = Guid.NewGuid().ToString("N");

    public DateTime ExpiresUtc { get; set; } = DateTime.UtcNow + LongestLife;
}

/// <summary>A new pass and its secret, which is not to be had again.</summary>
internal sealed record IssuedPass(string Id, string Secret);

internal static class AccountTables
{
    public static ILiteCollection<UserRecord> Users(this ILiteDatabase database) => database.GetCollection<UserRecord>("users");

    public static ILiteCollection<PassRecord> Passes(this ILiteDatabase database) => database.GetCollection<PassRecord>("passes");

    public static ILiteCollection<SessionRecord> Sessions(this ILiteDatabase database) => database.GetCollection<SessionRecord>("sessions");

    public static IssuedPass Issue(this ILiteDatabase database, PassRecord pass)
    {
        var secret = "rp_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
        pass.Hash = HashOf(secret);
        database.Passes().Insert(pass);
        return new(pass.Id, secret);
    }

    /// <summary>The pass of one of these kinds that a secret opens, unless it has expired or its grant has ended.</summary>
    public static PassRecord? PassFor(this ILiteDatabase database, string secret, params PassKind[] kinds) =>
        database.Passes().FindOne(Query.EQ(nameof(PassRecord.Hash), HashOf(secret))) is { } pass
        && kinds.Contains(pass.Kind) && !(pass.ExpiresUtc < DateTime.UtcNow) && database.IsGranted(pass) ? pass : null;

    /// <summary>
    /// Whether whoever made a pass may still make it. An invitation of unknown issuer may be a removed admin's, and is void.
    /// Such a workers' token is kept, so that an upgrade stops no worker.
    /// </summary>
    public static bool IsGranted(this ILiteDatabase database, PassRecord pass) => pass switch
    {
        { Kind: PassKind.Token } or { IssuerId: PassRecord.Operator } => true,
        { Kind: PassKind.Share } => pass.UserId is null || database.Users().FindById(pass.UserId)?.Role >= Role.Researcher,
        { IssuerId: null } => pass.Kind == PassKind.WorkerToken,
        _ => database.Users().FindById(pass.IssuerId)?.Role == Role.Admin,
    };

    /// <summary>A secret has 256 random bits, so a plain hash is enough.</summary>
    private static string HashOf(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));
}

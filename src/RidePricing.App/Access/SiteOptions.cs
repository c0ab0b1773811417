using System.Net;
using RidePricing.Core;

namespace RidePricing.App.Access;

internal sealed record OpenIdOptions(string Authority, string ClientId, string? ClientSecret);

/// <summary>Where the portal listens, and how people reach it.</summary>
/// <param name="Urls">The addresses to listen on.</param>
/// <param name="PublicUrl">The address of the proxy in front of it, if there is one.</param>
/// <param name="WantsAccounts">Accounts are switched on even on loopback.</param>
/// <param name="OpenId">The provider of single sign-on, if there is one.</param>
internal sealed record SiteOptions(IReadOnlyList<string> Urls, Uri? PublicUrl = null, bool WantsAccounts = false, OpenIdOptions? OpenId = null)
{
    /// <summary>Null unless the operator has switched background tiles on.</summary>
    public TileSource? Tiles { get; init; }

    /// <summary>Only a portal that nobody but this machine's users can reach goes without.</summary>
    public bool HasAccounts => WantsAccounts || PublicUrl is not null || OpenId is not null || !Urls.All(url => IsLoopback(BindingAddress.Parse(url).Host));

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    public static string[] ReadUrls(string urls)
    {
        var all = urls.Split(';', StringSplitOptions.TrimEntries);
        return all.FirstOrDefault(url => ReadAddress(url.Replace("*", "any").Replace("+", "any")) is null) is { } bad
            ? throw new InputException($"--urls is {Wording.Quote(bad)}, but must be an address such as http://localhost:5080.")
            : all;
    }

    public static Uri? ReadPublicUrl(string? url) => url is null ? null
        : ReadAddress(url) ?? throw new InputException($"--public-url is {Wording.Quote(url)}, but must be an address with no path, such as https://lab.example.org.");

    private static Uri? ReadAddress(string url) => Uri.TryCreate(url, UriKind.Absolute, out var address) && address is { Scheme: "http" or "https", PathAndQuery: "/" } ? address : null;
}

using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace RidePricing.App.Tests.Access;

/// <summary>An OpenID Connect provider on loopback that vouches for one person without asking. Its code is simply the nonce.</summary>
internal sealed class MockProvider(WebApplication app) : IAsyncDisposable
{
    public const string ClientId = "lab";

    /// <summary>What the last sign-in asked for.</summary>
    public string? Scope { get; private set; }

    public string Url => app.Urls.First();

    public static async Task<MockProvider> StartAsync()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        var app = builder.Build();
        var (provider, key) = (new MockProvider(app), new RsaSecurityKey(RSA.Create(2048)) { KeyId = "only" });
        var open = key.Rsa.ExportParameters(includePrivateParameters: false);
        app.MapGet("/.well-known/openid-configuration", () =>
            new { issuer = provider.Url, authorization_endpoint = $"{provider.Url}/authorize", token_endpoint = $"{provider.Url}/token", jwks_uri = $"{provider.Url}/keys" });
        app.MapGet("/keys", () => new { keys = new[] { new { kty = "RSA", kid = key.KeyId, n = Base64UrlEncoder.Encode(open.Modulus), e = Base64UrlEncoder.Encode(open.Exponent) } } });
        app.MapGet("/authorize", (string redirect_uri, string state, string nonce, string scope) =>
        {
            provider.Scope = scope;
            return Results.Redirect($"{redirect_uri}?code={nonce}&state={state}");
        });
        app.MapPost("/token", (HttpRequest request) => new
        {
            token_type = "Bearer",
            access_token = "unused",
            id_token = new JsonWebTokenHandler().CreateToken(new SecurityTokenDescriptor
            {
                Issuer = provider.Url,
                Audience = ClientId,
                Claims = new Dictionary<string, object> { ["sub"] = "42", ["preferred_username"] = "Ada L", ["nonce"] = request.Form["code"].ToString() },
                SigningCredentials = new(key, SecurityAlgorithms.RsaSha256),
            }),
        });
        await app.StartAsync();
        return provider;
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();
}

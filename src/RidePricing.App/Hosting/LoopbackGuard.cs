using System.Net;
using RidePricing.Core;

namespace RidePricing.App.Hosting;

/// <summary>
/// The portal has no login, so it listens on loopback only. Even there, any web page that the user has open could
/// reach it, through a name that resolves to loopback or a cross-site form, so those requests are refused too.
/// </summary>
internal static class LoopbackGuard
{
    public static string[] CheckUrls(string urls)
    {
        var all = urls.Split(';', StringSplitOptions.TrimEntries);
        return all.FirstOrDefault(url => !Uri.TryCreate(url, UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https") || !IsLoopback(address.Host)) is { } other
            ? throw new InputException($"--urls is {Wording.Quote(other)}, but the portal listens on loopback only, such as http://localhost:5080.")
            : all;
    }

    public static Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        if (!IsLoopback(request.Host.Host))
        {
            return Results.Problem("The portal answers only to localhost.", statusCode: StatusCodes.Status400BadRequest).ExecuteAsync(context);
        }

        var changesState = !(HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method)) || request.Headers.Upgrade.Count > 0;
        return changesState && request.Headers.Origin is [{ } origin] && origin != $"{request.Scheme}://{request.Host}"
            ? Results.Problem("The request comes from another site.", statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context)
            : next(context);
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
}

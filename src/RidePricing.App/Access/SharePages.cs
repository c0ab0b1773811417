using Microsoft.AspNetCore.Http.HttpResults;
using RidePricing.App.Portal.Accounts;
using RidePricing.App.Portal.Export;
using RidePricing.Lab.Accounts;

namespace RidePricing.App.Access;

/// <summary>What a share link opens: one page with no script and no live connection, so that it leads nowhere else.</summary>
internal static class SharePages
{
    public static void MapSharePages(this WebApplication app) => app.MapGet("/share/{secret}", Show).ExcludeFromDescription();

    private static IResult Show(string secret, HttpResponse response, ShareService shares)
    {
        (response.Headers.CacheControl, response.Headers["X-Robots-Tag"]) = ("no-store", "noindex");
        switch (shares.Open(secret))
        {
            case { Comparison: not null } view:
                return new RazorComponentResult<SharedComparison>(new { Source = view });
            case { Results: { } results, Records: { } records }:
                var report = new MemoryStream();
                HtmlReport.Write(new(results, records), report);
                return Results.Bytes(report.ToArray(), "text/html; charset=utf-8");
            default:
                return AccountPages.Notice("This link no longer works", "It was revoked, or what it showed has been deleted.", StatusCodes.Status404NotFound);
        }
    }
}

namespace RidePricing.App.Hosting;

internal static class ProductLog
{
    /// <summary>Our own events and others' warnings, on standard error: one line each, as text or as JSON with its named values.</summary>
    public static ILoggingBuilder AddProductLog(this ILoggingBuilder logging, string format)
    {
        const string Time = "yyyy-MM-ddTHH:mm:ssZ";
        logging.ClearProviders().SetMinimumLevel(LogLevel.Warning).AddFilter("RidePricing", LogLevel.Information)
            .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        return format == "json"
            ? logging.AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = (Time, true))
            : logging.AddSimpleConsole(text => (text.TimestampFormat, text.UseUtcTimestamp, text.SingleLine) = (Time + " ", true, true));
    }
}

using Microsoft.AspNetCore.Components.Forms;
using Microsoft.JSInterop;
using RidePricing.Core;

namespace RidePricing.App.Portal.Data;

/// <summary>Has the browser post the chosen files to the API.</summary>
internal static class BrowserUpload
{
    private static readonly TimeSpan ProgressEvery = TimeSpan.FromMilliseconds(200);

    /// <param name="goOn">Hears how many bytes are sent, and says whether to go on.</param>
    /// <returns>What the API made, or null when the upload was stopped.</returns>
    /// <exception cref="InputException">The API refused it.</exception>
    public static async Task<Made?> SendAsync(IJSRuntime browser, string route, InputFile input, Dictionary<string, string> fields, Func<long, bool> goOn)
    {
        try
        {
            await using var module = await browser.InvokeAsync<IJSObjectReference>("import", "./Portal/Data/UploadForm.razor.js");
            await using var request = await module.InvokeAsync<IJSObjectReference>("start", route, input.Element, fields);
            for (var state = new State(0, null, null); goOn(state.SentBytes); state = await request.InvokeAsync<State>("state"))
            {
                if (state.Made is not null || state.Error is not null)
                {
                    return state.Made ?? throw new InputException(state.Error!);
                }

                await Task.Delay(ProgressEvery);
            }

            await request.InvokeVoidAsync("abort");
        }
        catch (JSDisconnectedException)
        {
            // The tab was closed, which ends its upload too.
        }

        return null;
    }

    internal sealed record Made(string Id, string Name);

    private sealed record State(long SentBytes, Made? Made, string? Error);
}

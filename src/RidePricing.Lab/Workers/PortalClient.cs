using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;

namespace RidePricing.Lab.Workers;

/// <param name="Status">The HTTP status.</param>
/// <param name="Body">Empty when it went to a stream.</param>
/// <param name="IsProblem">Whether the body is the portal's own account of a refusal, and no proxy's page.</param>
internal sealed record PortalAnswer(HttpStatusCode Status, byte[] Body, bool IsProblem)
{
    public bool IsSuccess => (int)Status is >= 200 and < 300;

    public string Reason => (IsProblem ? Json<ProblemText>()?.Detail : null) ?? $"It answered {(int)Status}.";

    /// <exception cref="IOException">It is something else, as a proxy's page is.</exception>
    public T? Json<T>()
    {
        try
        {
            return JsonSerializer.Deserialize<T>(Body, JsonSerializerOptions.Web);
        }
        catch (JsonException)
        {
            throw new IOException("Its answer is not a portal's.");
        }
    }

    private sealed record ProblemText(string? Detail);
}

/// <summary>Talks to a portal. A transfer may take any time, but not stand still for longer than the idle timeout.</summary>
internal sealed class PortalClient(HttpClient http, TimeSpan idleTimeout)
{
    private const int ChunkBytes = 1 << 16;

    /// <summary>For small messages that will be repeated anyway.</summary>
    public PortalClient Within(TimeSpan limit) => new(http, limit < idleTimeout ? limit : idleTimeout);

    /// <param name="method">The HTTP method.</param>
    /// <param name="path">Relative to the portal's address.</param>
    /// <param name="body">Bytes go as they are, and anything else as JSON.</param>
    /// <param name="into">Takes the body of a successful answer.</param>
    /// <param name="cancellation">Ends the transfer at once.</param>
    /// <exception cref="IOException">The portal cannot be reached, or the transfer broke off or stood still.</exception>
    public PortalAnswer Send(HttpMethod method, string path, object? body, Stream? into, CancellationToken cancellation) =>
        SendAsync(method, path, body, into, cancellation).GetAwaiter().GetResult();

    private async Task<PortalAnswer> SendAsync(HttpMethod method, string path, object? body, Stream? into, CancellationToken cancellation)
    {
        using var idle = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        void Moved() => idle.CancelAfter(idleTimeout);
        try
        {
            Moved();
            using var request = new HttpRequestMessage(method, path) { Content = body is null ? null : new WatchedContent(body, Moved) };
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, idle.Token);
            using var kept = new MemoryStream();
            await CopyAsync(await response.Content.ReadAsStreamAsync(idle.Token), (response.IsSuccessStatusCode ? into : null) ?? kept, Moved, idle.Token);
            return new(response.StatusCode, kept.ToArray(), response.Content.Headers.ContentType?.MediaType == "application/problem+json");
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new IOException(idle.IsCancellationRequested ? $"Nothing moved for {idleTimeout.TotalSeconds:0} s." : error.Message, error);
        }
    }

    private static async Task CopyAsync(Stream from, Stream to, Action moved, CancellationToken cancellation)
    {
        var chunk = new byte[ChunkBytes];
        for (int count; (count = await from.ReadAsync(chunk, cancellation)) > 0; moved())
        {
            await to.WriteAsync(chunk.AsMemory(0, count), cancellation);
        }
    }

    private sealed class WatchedContent : HttpContent
    {
        private readonly byte[] _bytes;
        private readonly Action _moved;

        public WatchedContent(object body, Action moved)
        {
            (_bytes, _moved) = (body as byte[] ?? JsonSerializer.SerializeToUtf8Bytes(body, JsonSerializerOptions.Web), moved);
            Headers.ContentType = new MediaTypeHeaderValue(body is byte[]? "application/octet-stream" : "application/json");
        }

        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
            SerializeToStreamAsync(stream, context, CancellationToken.None);

        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken) =>
            CopyAsync(new MemoryStream(_bytes), stream, _moved, cancellationToken);

        protected override bool TryComputeLength(out long length) => (length = _bytes.Length) >= 0;
    }
}

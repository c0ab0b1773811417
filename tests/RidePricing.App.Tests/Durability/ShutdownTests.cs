using System.Net.Sockets;
using System.Text;

namespace RidePricing.App.Tests.Durability;

public class ShutdownTests
{
    [Fact]
    public async Task A_request_that_never_ends_does_not_keep_the_portal_from_stopping_in_good_order()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        await using var portal = await PortalProcess.StartAsync();
        var id = await portal.SubmitAsync("{ market: competition, policies: [{ algorithm: dqn, episodes: 100000 }], seeds: 1 }");

        // Enough of the body has come for the server not to give up on it as too slow.
        using var client = new TcpClient("127.0.0.1", new Uri(portal.Url).Port);
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(
            $"POST /api/experiments HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/yaml\r\nContent-Length: 900000\r\n\r\n{new string('#', 100_000)}"));
        await portal.WaitAsync($"/api/experiments/{id}", experiment => (double)experiment["progress"]! > 0);

        Assert.True(await portal.TerminateAsync() == 0, portal.Log);
        Assert.DoesNotContain("Exception", portal.Log);
    }
}

using RidePricing.App.Access;
using RidePricing.Core;

namespace RidePricing.App.Tests.Access;

public sealed class TileSourceTests
{
    [Fact]
    public void Tiles_are_off_unless_asked_for_and_then_only_their_own_host_is_allowed()
    {
        Assert.Null(TileSource.Read(null, null));
        Assert.Equal("https://tiles.example.org:8443", TileSource.Read("https://tiles.example.org:8443/grey/{z}/{x}/{y}.png?key=1", "Us")!.Origin);
    }

    [Theory]
    [InlineData("https://tiles.example.org/{z}/{x}/{y}.png", null, "need both")]
    [InlineData(null, "Us", "need both")]
    [InlineData("https://{s}.example.org/{z}/{x}/{y}.png", "Us", "one named host")]
    [InlineData("https://tiles.example.org/{z}/{x}/{x}.png", "Us", "{y}")]
    [InlineData("https://tiles.example.org/{z}/{x}/{y}{r}.png", "Us", "{y}")]
    [InlineData("https://a.org; script-src */{z}/{x}/{y}", "Us", "one named host")]
    public void A_flawed_source_is_refused(string? template, string? credit, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => TileSource.Read(template, credit)).Message);
}

using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RidePricing.App.Tests.Browser;

public sealed class AnswerTests(PortalFixture fixture) : BrowserTest(fixture)
{
    [Theory]
    [InlineData("scenario.scheme: [ips, cps]", "paired")]
    [InlineData("scenario.requests: [20, 60, 21]", "welch")]
    public async Task The_page_Compare_the_report_and_the_command_line_give_one_difference_and_verdict(string sweep, string test)
    {
        var yaml = $$"""{ question: What changes?, market: competition, policies: [nash], sweep: { {{sweep}} }, seeds: 3, evaluationEpisodes: 2 }""";
        using var folder = new TempFolder();
        var id = await Portal.SubmitAsync(yaml);
        var printed = await ProductProcess.RunAsync("run", folder.Write("a.yaml", yaml));
        await Portal.WaitUntilEndedAsync(id);

        var statements = (await Portal.GetAsync($"/api/experiments/{id}/results"))["answer"]!["statements"]!.AsArray();
        var compared = (await Portal.GetAsync($"/api/compare?experiments={id}"))["cells"]!.AsArray();
        string[] sentences = [.. statements.Select(statement => (string)statement!["sentence"]!)];
        Assert.Equal(compared.Count - 1, sentences.Length);
        foreach (var statement in statements)
        {
            var (own, theirs) = (statement!["finding"]!.AsObject(), compared[(int)statement["cell"]!]!["finding"]!.AsObject());
            Assert.Equal(test, (string?)own["test"]);
            Assert.True(JsonNode.DeepEquals(own, theirs), $"{own}\n{theirs}");
        }

        Assert.Contains(Squeezed($"What changes? {string.Join(' ', sentences)}"), Squeezed(printed.Output.Split("Means ±")[0]));

        await OpenAsync($"/experiments/{id}");
        await Expect(Section("The answer").Locator("li")).ToHaveTextAsync(sentences);
        await AssertAccessibleAsync();
        await Link("See the statistics").ClickAsync();
        await Expect(Page.Locator(".findings")).ToContainTextAsync((string)statements[0]!["finding"]!["sentence"]!);

        await Page.GotoAsync("about:blank");
        await Page.SetContentAsync(await Portal.Http.GetStringAsync($"/api/experiments/{id}/export/report.html", TestContext.Current.CancellationToken));
        await Expect(Page.Locator("main section").First.Locator("li")).ToHaveTextAsync(sentences);
    }

    private static string Squeezed(string text) => Regex.Replace(text, @"\s", "");
}

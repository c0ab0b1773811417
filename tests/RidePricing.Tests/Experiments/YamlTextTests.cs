using System.Text;
using CsCheck;
using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;

namespace RidePricing.Tests.Experiments;

public class YamlTextTests
{
    private static readonly string[] Pieces = ["a", "1", " ", ":", "#", "\"", "'", "\\", "\n", "\t", ",", "[", "{", "*", "-", "é", "🚕", "null", "true", "\u2028", "\u0085"];

    private static string Refusal(string text) => Assert.Throws<InputException>(() => YamlText.Parse(text, "a.yaml")).Message;

    [Fact]
    public void Aliases_that_multiply_are_refused() =>
        Assert.Contains("aliases expanded", Refusal("a0: &a0 [x, x]\n" + string.Concat(Enumerable.Range(1, 9).Select(i => $"a{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 9))}]\n"))));

    [Fact]
    public void Deep_nesting_is_refused_whether_written_out_or_built_from_aliases()
    {
        Assert.Contains("16 levels", Refusal("a: " + new string('[', 100_000)));
        Assert.Contains("16 levels", Refusal("a0: &a0 [x]\n" + string.Concat(Enumerable.Range(1, 30).Select(i => $"a{i}: &a{i} [*a{i - 1}]\n"))));
    }

    [Fact]
    public void An_oversized_file_is_refused() => Assert.Contains("1 MB", Refusal(new string('#', YamlText.MaxLength + 1)));

    [Theory]
    [InlineData("a: 1\nb: 2\na: 3", "a.yaml, line 3: The key \"a\" is given twice.")]
    [InlineData("a: &a [*a]", "names no earlier anchor")]
    [InlineData("a: 1\n---\nb: 2", "line 2: A second document")]
    [InlineData("a: [1, 2\nb: 3", "not valid YAML")]
    [InlineData("a: 1\nb:\n\tc: 2", "line 3: This is not valid YAML")]
    [InlineData("a: [\n\t1]\nb:\n  - c: 1\n  - d:\n  \te: 2", "line 6: This is not valid YAML")]
    [InlineData("- 1", "Expected keys and values")]
    public void A_malformed_file_is_refused_with_its_cause(string text, string expected) => Assert.Contains(expected, Refusal(text));

    [Fact]
    public void Anchors_merges_and_JSON_are_read()
    {
        Assert.Equal("{x: 1, y: 3}", YamlText.Parse("a: &a { x: 1, y: 2 }\nb: { <<: *a, y: 3 }")["b"]!.Display());
        Assert.Equal("{a: [1, é/]}", YamlText.Parse("{\n\t\"a\":[1,\"\\u00e9\\/\"]\n}").Display());
    }

    [Fact]
    public void Any_text_survives_writing_and_reading() =>
        Gen.Int[0, Pieces.Length - 1].Array[0, 6].Seeded().Sample(parts =>
        {
            var text = string.Concat(parts.Select(part => Pieces[part]));
            var map = MapNode.Empty.With("name", new ScalarNode(text, true)).With("list", new ListNode([MapNode.Empty.With(text, new ScalarNode(text, true))]));
            Assert.Equal(map.ToJson().ToJsonString(), YamlText.Parse(YamlText.Write(map)).ToJson().ToJsonString());
        }, iter: 500, threads: 1);

    [Fact]
    public async Task A_byte_order_mark_is_honoured_and_a_code_page_is_refused()
    {
        Assert.Equal("name: é", await ExperimentText.ReadAsync(new MemoryStream([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("name: é")]), null));
        var error = await Assert.ThrowsAsync<InputException>(() => ExperimentText.ReadAsync(new MemoryStream(Encoding.Latin1.GetBytes("a: 1\nname: é")), null));
        Assert.StartsWith("line 2: This is not UTF-8", error.Message);
    }
}

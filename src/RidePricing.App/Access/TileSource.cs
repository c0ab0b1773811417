using System.Text.RegularExpressions;
using RidePricing.Core;

namespace RidePricing.App.Access;

/// <summary>The server of background tiles that an operator has switched on. Readers' browsers ask it directly.</summary>
/// <param name="Template">A tile's address, with {z}, {x} and {y} in it.</param>
/// <param name="Origin">What the pages' security policy must allow.</param>
/// <param name="Credit">Shown under every map that has tiles.</param>
internal sealed partial record TileSource(string Template, string Origin, string Credit)
{
    /// <exception cref="InputException">The flags do not go together, or the address is no template.</exception>
    public static TileSource? Read(string? template, string? credit)
    {
        if (template is null || string.IsNullOrWhiteSpace(credit))
        {
            return template is null && credit is null
                ? null
                : throw new InputException("Background tiles need both --tiles, their address, and --tiles-credit, whom to credit for them.");
        }

        var match = Address().Match(template);
        return match.Success && match.Groups["part"].Captures.Select(part => part.Value).Distinct().Count() == 3
            ? new(template, match.Groups["origin"].Value, credit)
            : throw new InputException($"--tiles is {Wording.Quote(template)}, but must be an address on one named host with {{z}}, {{x}} and {{y}} "
                + "after it, such as https://tiles.example.org/{z}/{x}/{y}.png.");
    }

    [GeneratedRegex(@"\A(?<origin>https?://[A-Za-z0-9.-]+(:[0-9]{1,5})?)/([^{}\s]|\{(?<part>[xyz])\})+\z")]
    private static partial Regex Address();
}

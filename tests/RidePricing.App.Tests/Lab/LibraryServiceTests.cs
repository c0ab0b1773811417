using RidePricing.Core;
using RidePricing.Lab.Library;
using RidePricing.Lab.Store;

namespace RidePricing.App.Tests.Lab;

public sealed class LibraryServiceTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_name_replaces_only_within_its_kind_and_market_and_outlasts_a_restart()
    {
        using (var store = new LabStore(new(_folder.Path)))
        {
            var library = new LibraryService(store, new(store, new("")));
            library.Save(SavedKind.Scenario, "competition", "Rush", "old");
            library.Save(SavedKind.Scenario, "surge", "Rush", "other market");
            library.Save(SavedKind.Policy, "competition", "Rush", "other kind");
            library.Save(SavedKind.Scenario, "competition", " rush ", "new");
            library.Delete(library.Save(SavedKind.Policy, "surge", "Gone", "deleted").Id);
        }

        using var reopened = new LabStore(new(_folder.Path));
        Assert.Equal(["new", "other kind", "other market"], new LibraryService(reopened, new(reopened, new(""))).List().Select(item => item.Yaml).Order());
    }

    [Theory]
    [InlineData(" ", 1)]
    [InlineData("two\nlines", 1)]
    [InlineData("x", GivenName.MaxLength + 1)]
    public void A_name_that_will_not_do_is_refused(string text, int times)
    {
        using var store = new LabStore(new(_folder.Path));
        var library = new LibraryService(store, new(store, new("")));

        Assert.Throws<InputException>(() => library.Save(SavedKind.Policy, "competition", string.Concat(Enumerable.Repeat(text, times)), ""));
        Assert.Empty(library.List());
    }
}

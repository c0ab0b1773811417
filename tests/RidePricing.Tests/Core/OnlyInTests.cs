using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Tests.Core;

public class OnlyInTests
{
    [Fact]
    public void A_default_that_is_written_out_passes() =>
        Assert.Empty(OnlyInAttribute.Check(new Learner { Hidden = [8, 8] }, LearnerVariant.Published));

    [Fact]
    public void A_changed_setting_is_refused_by_the_other_variant_alone()
    {
        var learner = new Learner { Trace = 0.5 };

        Assert.Empty(OnlyInAttribute.Check(learner, LearnerVariant.Improved));
        Assert.Equal(
            [new Problem("trace", "has no effect with variant: published. Leave it out, or set variant: improved.")],
            OnlyInAttribute.Check(learner, LearnerVariant.Published));
    }

    [Fact]
    public void The_advice_names_the_setting_that_the_running_variant_reads() => Assert.Equal(
        [new Problem("hidden", "has no effect with variant: published. Set published.hidden instead.")],
        OnlyInAttribute.Check(new Learner { Hidden = [4] }, LearnerVariant.Published));

    [Fact]
    public void A_change_within_a_group_is_seen() => Assert.Equal(
        [new Problem("published", "has no effect with variant: improved. Leave it out, or set variant: published.")],
        OnlyInAttribute.Check(new Learner { Published = new() { Hidden = [4] } }, LearnerVariant.Improved));

    internal sealed record Learner
    {
        [Setting("Widths", 1, 64, MaxItems = 4)]
        [OnlyIn(LearnerVariant.Improved)]
        public IReadOnlyList<int> Hidden { get; init; } = [8, 8];

        [Setting("A setting that may be left out", 0, 1)]
        [OnlyIn(LearnerVariant.Improved)]
        public double? Trace { get; init; }

        [Setting("A group")]
        [OnlyIn(LearnerVariant.Published)]
        public Sizes Published { get; init; } = new();
    }

    internal sealed record Sizes
    {
        [Setting("Widths", 1, 64, MaxItems = 4)]
        public IReadOnlyList<int> Hidden { get; init; } = [16];
    }
}

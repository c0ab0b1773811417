using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Tests.Core;

public class RandomSourceTests
{
    [Fact]
    public void The_scrambler_gives_the_published_first_output_of_SplitMix64() => Assert.Equal(0xE220A8397B1DCDAF, RandomSource.Mix(0));

    [Fact]
    public void No_two_streams_of_seed_name_and_episode_start_alike()
    {
        ulong[] firsts =
        [
            .. from seed in Enumerable.Range(0, 20)
               from name in new[] { "demand", "supply" }
               from index in Enumerable.Range(0, 50)
               from episode in new[] { Episode.Training(index), Episode.Evaluation(index) }
               select new RunContext(seed).Random(name, episode).NextBits(),
        ];
        Assert.Equal(firsts.Length, firsts.Distinct().Count());
    }

    [Fact]
    public void Draws_have_the_means_of_their_distributions()
    {
        var random = new RandomSource(1, "moments");
        double MeanOf(Func<double> draw) => Enumerable.Range(0, 200_000).Average(_ => draw());
        Assert.Equal(3, MeanOf(() => random.Next(7)), 0.02);
        Assert.Equal(1, MeanOf(() => Math.Pow(random.Normal(), 2)), 0.02);
        Assert.Equal(4, MeanOf(() => random.LogNormal(4, 0.5)), 0.02);
    }
}

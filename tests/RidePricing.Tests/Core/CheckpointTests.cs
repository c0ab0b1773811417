using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Tests.Core;

public class CheckpointTests
{
    private static byte[] Saved()
    {
        var checkpoint = new Checkpoint();
        checkpoint.Sync<float>("weights", [1, 2, 3]);
        return checkpoint.ToBytes();
    }

    [Fact]
    public void Values_come_back_and_another_shape_is_refused_by_name()
    {
        var restored = new float[3];
        Checkpoint.FromBytes(Saved()).Sync("weights", restored.AsSpan());
        Assert.Equal([1, 2, 3], restored);
        Assert.Contains("weights", Assert.Throws<InputException>(() => Checkpoint.FromBytes(Saved()).Sync("weights", new float[4].AsSpan())).Message);
    }

    [Fact]
    public void Any_changed_or_missing_byte_is_noticed()
    {
        for (var position = 0; position < Saved().Length; position++)
        {
            var bytes = Saved();
            Assert.Throws<InputException>(() => Checkpoint.FromBytes(bytes[..position]));
            bytes[position] ^= 1;
            Assert.Throws<InputException>(() => Checkpoint.FromBytes(bytes));
        }
    }

    [Fact]
    public void A_newer_format_is_refused_with_the_remedy() =>
        Assert.Contains("Upgrade", Assert.Throws<InputException>(() => Checkpoint.FromBytes(new SealedFormat("RPCK", "checkpoint", 99).Write(_ => { }))).Message);
}

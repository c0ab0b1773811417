using System.Numerics.Tensors;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using TorchSharp;

namespace RidePricing.Learning;

/// <summary>
/// A <see cref="StackedNetwork"/> whose wide input is mostly the same for many rows, and otherwise sparse. Its first
/// layer is computed once per group, and each row only looks up its own features, so the cost grows with the rows
/// and not with rows times inputs. The result equals that of the dense network.
/// </summary>
internal sealed class FactoredNetwork : IDisposable
{
    private readonly StackedNetwork _shared, _tail;
    private readonly MirroredTensor _table, _tableGradient;
    private readonly Adam _tableOptimiser;
    private readonly int _sparseInputs, _width;
    private readonly float[] _rowStart, _row;
    private float[] _sharedGradient = [];

    /// <param name="members">How many networks.</param>
    /// <param name="sharedInputs">The length of a group's dense vector.</param>
    /// <param name="sparseInputs">How many feature indices there are.</param>
    /// <param name="sizes">The width of each hidden layer and of the output.</param>
    /// <param name="random">Draws the weights.</param>
    /// <param name="device"><c>cpu</c> or <c>cuda</c>.</param>
    /// <param name="outputScale">Scales the last layer's first weights.</param>
    /// <param name="sharedScale">Scales the first weights of the shared inputs, which should not drown a row's own.</param>
    public FactoredNetwork(int members, int sharedInputs, int sparseInputs, IReadOnlyList<int> sizes, RandomSource random, string device, double outputScale = 1, double sharedScale = 0.3)
    {
        (_sparseInputs, _width) = (sparseInputs, sizes[0]);
        _shared = new StackedNetwork(members, [sharedInputs, _width], random, device, sharedScale);
        _tail = new StackedNetwork(members, sizes, random, device, outputScale);

        // Look-ups are done in C#, so the table lives on the host whatever the device.
        var length = checked(members * sparseInputs * _width);
        (_table, _tableGradient, _tableOptimiser) = (new(length, torch.CPU), new(length, torch.CPU), new(length, torch.CPU, inTorch: false));
        foreach (ref var weight in _table.OnHost)
        {
            weight = (float)random.Uniform(-1, 1);
        }

        (_rowStart, _row) = (new float[_width], new float[_width]);
    }

    public int Outputs => _tail.Outputs;

    /// <summary>Sets the member's shared vector for the calls of <see cref="Predict"/> that follow.</summary>
    public void BeginGroup(int member, ReadOnlySpan<float> shared) => _shared.Predict(member, shared, _rowStart);

    /// <summary>The outputs of one row of the current group, computed without torch.</summary>
    public void Predict(int member, ReadOnlySpan<Feature> features, Span<float> output)
    {
        FirstLayer(member, _rowStart, features, _row);
        _tail.Predict(member, _row, output);
    }

    /// <summary>The outputs of every row. They stay valid until the next call.</summary>
    public ReadOnlySpan<float> Forward(FactoredBatch batch)
    {
        var starts = _shared.Forward(batch.Shared, batch.Groups);
        var perMember = batch.Groups * batch.RowsPerGroup;
        var hidden = _tail.Input.Resize(perMember);
        for (var row = 0; row < batch.Rows; row++)
        {
            FirstLayer(row / perMember, starts.Slice(row / batch.RowsPerGroup * _width, _width), batch.FeaturesOf(row), hidden.Slice(row * _width, _width));
        }

        return _tail.Forward();
    }

    /// <summary>Takes one Adam step from the loss's gradient at the outputs of the last forward pass, which was of this batch.</summary>
    public void Learn(FactoredBatch batch, ReadOnlySpan<float> outputGradient, double learningRate)
    {
        var atHidden = _tail.Backward(outputGradient, toInput: true);
        var hidden = _tail.Input.Values;
        var perMember = batch.Groups * batch.RowsPerGroup;
        var sharedGradient = Sized(ref _sharedGradient, batch.Members * batch.Groups * _width);
        var tableGradient = _tableGradient.OnHost;
        sharedGradient.Clear();
        tableGradient.Clear();
        for (var row = 0; row < batch.Rows; row++)
        {
            var delta = atHidden.Slice(row * _width, _width);
            DenseRow.KeepWhereFired(delta, hidden.Slice(row * _width, _width));
            DenseRow.AddScaled(sharedGradient.Slice(row / batch.RowsPerGroup * _width, _width), delta, 1);
            foreach (var feature in batch.FeaturesOf(row))
            {
                if (feature.Value != 0)
                {
                    DenseRow.AddScaled(Entry(tableGradient, row / perMember, feature), delta, feature.Value);
                }
            }
        }

        _shared.Backward(sharedGradient);
        _shared.Step(learningRate);
        _tail.Step(learningRate);
        _tableOptimiser.Step(_table, _tableGradient, learningRate);
    }

    /// <summary>Moves the weights this share of the way to another network's: the soft update of a target.</summary>
    public void Follow(FactoredNetwork leader, double rate)
    {
        _shared.Follow(leader._shared, rate);
        _tail.Follow(leader._tail, rate);
        TensorPrimitives.Lerp(_table.OnHost, leader._table.OnHost, (float)rate, _table.OnHost);
    }

    public void PersistWeights(Checkpoint checkpoint, string name)
    {
        _shared.PersistWeights(checkpoint, $"{name}.shared");
        _tail.PersistWeights(checkpoint, $"{name}.tail");
        _table.Persist(checkpoint, $"{name}.table");
    }

    public void PersistOptimiser(Checkpoint checkpoint, string name)
    {
        _shared.PersistOptimiser(checkpoint, $"{name}.shared");
        _tail.PersistOptimiser(checkpoint, $"{name}.tail");
        _tableOptimiser.Persist(checkpoint, $"{name}.table.adam");
    }

    public void Dispose() => Array.ForEach<IDisposable>([_shared, _tail, _table, _tableGradient, _tableOptimiser], part => part.Dispose());

    private static Span<float> Sized(ref float[] buffer, int length) => (buffer.Length < length ? buffer = new float[length] : buffer).AsSpan(0, length);

    private Span<float> Entry(Span<float> table, int member, Feature feature) => table.Slice(((member * _sparseInputs) + feature.Index) * _width, _width);

    private void FirstLayer(int member, ReadOnlySpan<float> start, ReadOnlySpan<Feature> features, Span<float> hidden)
    {
        var table = _table.OnHost;
        start.CopyTo(hidden);
        foreach (var feature in features)
        {
            if (feature.Value != 0)
            {
                DenseRow.AddScaled(hidden, Entry(table, member, feature), feature.Value);
            }
        }

        DenseRow.Rectify(hidden);
    }
}

using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning.Autograd;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace RidePricing.Learning.Published;

/// <summary>Rows for a <see cref="CellNetwork"/>.</summary>
/// <param name="Inputs">One vector for each group of consecutive rows. The groups are equally large, and may be single rows.</param>
/// <param name="Cells">Each row's cell.</param>
internal sealed record CellRows(float[] Inputs, long[] Cells);

/// <summary>A perceptron over a vector and the one-hot code of a cell. The code is looked up, and a group's vector passes the first layer once.</summary>
internal sealed class CellNetwork : IDisposable
{
    private readonly Perceptron _ofInputs, _ofCell, _rest;
    private readonly Parameter _cellWeights, _cellBiases;
    private readonly int _inputs;

    /// <param name="inputs">The length of the vector.</param>
    /// <param name="cells">The length of the code.</param>
    /// <param name="hidden">The width of each hidden layer.</param>
    /// <param name="firstOutputs">What it answers to every row until it is trained.</param>
    /// <param name="random">Draws the weights.</param>
    /// <param name="device">Where they live.</param>
    public CellNetwork(int inputs, int cells, IReadOnlyList<int> hidden, float[] firstOutputs, RandomSource random, Device device)
    {
        (_ofInputs, _ofCell) = (Perceptron.Usual(inputs, [], hidden[0], random, device), Perceptron.Usual(cells, [], hidden[0], random, device));
        (_rest, _inputs) = (new(hidden[0], [.. hidden.Skip(1)], firstOutputs, random, device), inputs);
        (_cellWeights, _cellBiases) = (_ofCell.parameters().Single(part => part.ndim == 2), _ofCell.parameters().Single(part => part.ndim == 1));
    }

    public IEnumerable<Parameter> Parameters => Parts.SelectMany(part => part.parameters());

    private Perceptron[] Parts => [_ofInputs, _ofCell, _rest];

    public Tensor Of(CellRows rows)
    {
        using var number = new Scalars();
        var (groups, device) = (rows.Inputs.Length / _inputs, _cellWeights.device);
        var ofGroups = _ofInputs.call(tensor(rows.Inputs, device: device).view(groups, _inputs)).add(_cellBiases, number.Of(1));
        var ofCells = _cellWeights.t().contiguous().index_select(0, tensor(rows.Cells, device: device));
        var first = ofCells.view(groups, -1, ofGroups.shape[1]).add(ofGroups.unsqueeze(1), number.Of(1));
        return _rest.call(first.flatten(0, 1).relu());
    }

    public void Copy(CellNetwork leader)
    {
        foreach (var (own, followed) in Parts.Zip(leader.Parts))
        {
            own.Follow(followed);
        }
    }

    public void Persist(Checkpoint checkpoint, string name)
    {
        foreach (var (index, part) in Parts.Index())
        {
            part.Persist(checkpoint, $"{name}/{index}");
        }
    }

    public void Dispose() => Array.ForEach(Parts, part => part.Dispose());
}

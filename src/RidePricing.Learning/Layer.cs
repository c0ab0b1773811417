namespace RidePricing.Learning;

/// <summary>Where one dense layer of every member of a <see cref="StackedNetwork"/> lies in the flat parameters, or in their gradient.</summary>
internal sealed record Layer(int WeightsAt, int Members, int Inputs, int Outputs)
{
    public int BiasesAt => WeightsAt + (Members * Inputs * Outputs);

    public int End => checked(WeightsAt + (Members * (Inputs + 1) * Outputs));

    public Matrix Weights(MirroredTensor store, int member) => Matrix.InStack(store, WeightsAt, member, Inputs, Outputs);

    public Span<float> Biases(MirroredTensor store, int member) => store.OnHost.Slice(BiasesAt + (member * Outputs), Outputs);
}

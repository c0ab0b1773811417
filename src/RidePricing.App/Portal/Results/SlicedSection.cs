using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>A part of the results page that shows one <see cref="CellSlice"/> at a time.</summary>
public abstract class SlicedSection : ResultsSection
{
    protected int Slice { get; private set; }

    protected IReadOnlyList<string> SliceLabels { get; private set; } = [];

    protected virtual int MostCells => ResultCharts.MostLines;

    protected virtual IReadOnlyList<CellResults> AllCells => Results.Cells;

    protected abstract void Prepare(IReadOnlyList<CellResults> cells);

    protected sealed override void Prepare()
    {
        var slices = CellSlice.Of(AllCells, MostCells);
        SliceLabels = [.. slices.Select(slice => slice.Label)];
        Prepare(slices[Slice].Cells);
    }

    protected void Turn(int slice)
    {
        Slice = slice;
        Prepare();
    }
}

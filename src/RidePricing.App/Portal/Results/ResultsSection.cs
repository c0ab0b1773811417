using Microsoft.AspNetCore.Components;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>A part of the results page. It prepares its charts only when the results change, not at every tick of the progress.</summary>
public abstract class ResultsSection : ComponentBase
{
    private ExperimentResults? _prepared;

    [Parameter, EditorRequired]
    public ExperimentResults Results { get; set; } = null!;

    protected abstract void Prepare();

    protected override void OnParametersSet()
    {
        if (!ReferenceEquals(_prepared, Results))
        {
            _prepared = Results;
            Prepare();
        }
    }
}

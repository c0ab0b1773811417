using MudBlazor;
using RidePricing.Core;
using RidePricing.Lab.Store;

namespace RidePricing.App.Portal.Runs;

internal static class Deletion
{
    /// <summary>Asks before experiments are deleted, and says what would go with them.</summary>
    public static async Task<bool> ConfirmDeletionAsync(this IDialogService dialogs, IReadOnlyList<ExperimentRecord> experiments)
    {
        var what = experiments is [var only] ? Wording.Quote(only.Name) : Wording.Count(experiments.Count, "experiment");
        var running = experiments.Any(experiment => experiment.IsActive) ? " Unfinished runs are cancelled." : "";
        var message = $"This removes {Wording.Count(experiments.Sum(experiment => experiment.RunCount), "run")} with all results and trained policies, and cannot be undone.{running}";
        return await dialogs.ShowMessageBoxAsync($"Delete {what}?", message, "Delete for good", cancelText: "Keep", options: new() { CloseOnEscapeKey = true }) == true;
    }
}

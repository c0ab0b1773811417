namespace RidePricing.Lab.DataSets;

/// <summary>An import that has not made anything, yet or at all. It lives in memory only.</summary>
internal sealed class Import<TStatus>(TStatus status, TripUpload upload) : IProgress<double>, IProgress<string>
    where TStatus : ImportStatus
{
    private double _progress;
    private string? _step;

    public TStatus Status
    {
        get => field with { Progress = _progress, Step = field.IsActive ? _step : null };
        set;
    } = status;

    public TripUpload Upload => upload;

    /// <summary>Stops the reading; null until that begins, and again when it ends.</summary>
    public CancellationTokenSource? Stop { get; set; }

    public void Report(double value) => _progress = value;

    public void Report(string value) => _step = value;
}

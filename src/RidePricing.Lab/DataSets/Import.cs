namespace RidePricing.Lab.DataSets;

/// <summary>An import that has not made a data set, yet or at all. It lives in memory only.</summary>
internal sealed class Import(DataSet status, TripUpload upload) : IProgress<double>
{
    private double _progress;

    public DataSet Status
    {
        get => field with { Progress = _progress };
        set;
    } = status;

    public TripUpload Upload => upload;

    /// <summary>Stops the reading; null until that begins, and again when it ends.</summary>
    public CancellationTokenSource? Stop { get; set; }

    public void Report(double value) => _progress = value;
}

namespace RidePricing.Trips;

/// <summary>The limits that docs/trips.md states.</summary>
internal static class ImportLimits
{
    public const int Files = 50_000;
    public const long UnpackedBytes = 32L << 30;
    public const int LinesPerFile = 100_000_000;
    public const int Trips = 50_000_000;
    public const int LineBytes = 1 << 20;
    public const int Columns = 1000;
    public const int TitleRows = 50;
    public const long WorkbookBytes = 2L << 30;
    public const long ParquetPageBytes = 1L << 30;
    public const int InMemoryBytes = 256 << 20;
    public const int GeoJsonBytes = 128 << 20;
    public const int ZoneParts = 50_000;
}

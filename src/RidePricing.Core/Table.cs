namespace RidePricing.Core;

/// <summary>Values by row and column in one flat array, which a checkpoint or a network can take whole.</summary>
internal readonly struct Table<T>(int rows, int columns)
{
    /// <summary>Row after row.</summary>
    public T[] Flat { get; } = new T[rows * columns];

    public ref T this[int row, int column] => ref Flat[(row * columns) + column];

    public Span<T> Row(int row) => Flat.AsSpan(row * columns, columns);

    public void Clear() => Array.Clear(Flat);
}

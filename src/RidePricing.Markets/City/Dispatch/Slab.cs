namespace RidePricing.Markets.City.Dispatch;

/// <summary>Items that come and go, by number, in one array that grows. A reference into it is void after the next <see cref="Add"/>.</summary>
internal sealed class Slab<T>
    where T : struct
{
    private readonly Stack<int> _free = new();
    private T[] _items = new T[256];
    private int _used;

    public ref T this[int number] => ref _items[number];

    public int Add(in T item)
    {
        if (!_free.TryPop(out var number) && (number = _used++) == _items.Length)
        {
            Array.Resize(ref _items, 2 * number);
        }

        _items[number] = item;
        return number;
    }

    public void Remove(int number) => _free.Push(number);
}

namespace RidePricing.Markets.City.Vehicles;

/// <summary>
/// One alarm per vehicle, on a wheel of seconds. An alarm may ring early, when it was set a whole turn ahead or when a later
/// time was asked for meanwhile, so whoever is woken looks at the time and sets it again.
/// </summary>
internal sealed class Alarms
{
    private const int Turn = 4096, End = -1, Unset = -2;

    private readonly int[] _first = new int[Turn], _next;
    private int _ringing = End;

    public Alarms(int vehicles)
    {
        Array.Fill(_first, End);
        Array.Fill(_next = new int[vehicles], Unset);
    }

    /// <summary>Does nothing while the vehicle's alarm is set.</summary>
    public void Set(int vehicle, int second)
    {
        if (_next[vehicle] == Unset)
        {
            ref var first = ref _first[second & (Turn - 1)];
            (_next[vehicle], first) = (first, vehicle);
        }
    }

    /// <summary>Every second must be rung in its turn, and its vehicles taken with <see cref="TryWake"/>.</summary>
    public void Ring(int second) => (_ringing, _first[second & (Turn - 1)]) = (_first[second & (Turn - 1)], End);

    public bool TryWake(out int vehicle)
    {
        vehicle = _ringing;
        if (vehicle != End)
        {
            (_ringing, _next[vehicle]) = (_next[vehicle], Unset);
        }

        return vehicle != End;
    }
}

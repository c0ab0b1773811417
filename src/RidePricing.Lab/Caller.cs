namespace RidePricing.Lab;

/// <summary>Who is behind the page or the request that a scope serves.</summary>
internal sealed class Caller
{
    public string Name { get; set; } = Environment.UserName;
}

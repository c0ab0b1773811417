using System.Reflection;

namespace RidePricing.Core;

internal static class Product
{
    /// <summary>The release, followed by the commit that it was built from when that is known.</summary>
    public static string Version { get; } = typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
}

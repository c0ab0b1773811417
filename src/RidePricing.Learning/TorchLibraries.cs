using System.Runtime.InteropServices;
using RidePricing.Core;
using TorchSharp;

namespace RidePricing.Learning;

/// <summary>
/// Loads libtorch before TorchSharp first tries to. Its own failure prints advice for programmers to standard output,
/// and throws from a type's initialiser with no word of what is missing.
/// </summary>
internal static class TorchLibraries
{
    private const string Binding = "LibTorchSharp";

    /// <summary>Null when they have loaded.</summary>
    private static readonly Lazy<string?> Fault = new(Load);

    public static bool IsCudaBuild => Directory.EnumerateFiles(AppContext.BaseDirectory, "*torch_cuda.*", SearchOption.AllDirectories).Any();

    public static bool CanLoad => Fault.Value is null;

    private static string Prerequisite =>
        OperatingSystem.IsWindows() ? "It needs the Microsoft Visual C++ Redistributable for Visual Studio 2015 or later."
        : OperatingSystem.IsMacOS() ? "It needs Apple silicon, and the OpenMP library: brew install libomp."
        : "It needs an x64 system with glibc, libstdc++ and libgcc (on Debian and Ubuntu, libc6, libstdc++6 and libgcc-s1).";

    /// <exception cref="InputException">They cannot be loaded here.</exception>
    public static void Require()
    {
        if (Fault.Value is { } fault)
        {
            throw new InputException($"This algorithm needs libtorch, which could not be loaded. {fault} Algorithms with no neural network work without it.");
        }
    }

    private static string? Load()
    {
        // On macOS libtorch names Homebrew's OpenMP by its full path. The bundled copy stands in for that once it is loaded.
        if (OperatingSystem.IsMacOS())
        {
            TryLoad("omp");
        }

        // As in TorchSharp, only the binding decides. The backend's fault is the more telling, though.
        var backendFault = TryLoad(IsCudaBuild ? "torch_cuda" : "torch_cpu");
        return TryLoad(Binding) is { } bindingFault ? backendFault ?? bindingFault : null;
    }

    /// <summary>Says why it could not.</summary>
    private static string? TryLoad(string name)
    {
        if (NativeLibrary.TryLoad(name, typeof(torch).Assembly, null, out _))
        {
            return null;
        }

        var file = OperatingSystem.IsWindows() ? $"{name}.dll" : OperatingSystem.IsMacOS() ? $"lib{name}.dylib" : $"lib{name}.so";
        var folders = (AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        if (folders.Append(AppContext.BaseDirectory).Select(folder => Path.Combine(folder, file)).FirstOrDefault(File.Exists) is not { } path)
        {
            return $"This build has no {file} for {RuntimeInformation.RuntimeIdentifier}. Build or install RidePricing again on this machine.";
        }

        try
        {
            // By its path, so that the system's message is about this file and not about each place that was searched.
            NativeLibrary.Load(path);
            return null;
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            return $"{Prerequisite} The system says: {error.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)[^1].TrimEnd('.')}.";
        }
    }
}

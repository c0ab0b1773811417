using System.CommandLine;

namespace RidePricing.App.Commands;

internal static class SharedOptions
{
    private const int MaxJobs = 512;

    public static Option<int> Jobs() => new("--jobs")
    {
        Description = "How many runs go at once; by default one per core",
        HelpName = "N",
        DefaultValueFactory = _ => Environment.ProcessorCount,
        CustomParser = given =>
        {
            if (!int.TryParse(given.Tokens[0].Value, out var jobs) || jobs is < 1 or > MaxJobs)
            {
                given.AddError($"--jobs must be a whole number from 1 to {MaxJobs}.");
            }

            return jobs;
        },
    };
}

using System.CommandLine;
using RidePricing.App.Commands;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Experiments;
using RidePricing.Lab.Store;

namespace RidePricing.App.Pipe;

/// <summary>An experiment that a client has sent, with the data that it asked for.</summary>
internal sealed record PipeStudy(Experiment Experiment, TripSet? Trips, TripReference? Reference)
{
    /// <param name="experiment">It has been checked, but not against its trips.</param>
    /// <param name="flags">Those of <c>run</c> that name trips and roads, and say how to read them.</param>
    /// <param name="file">Where the experiment came from, if from a file.</param>
    /// <exception cref="InputException">A flag or a file is refused, or the trips cannot serve the experiment.</exception>
    public static PipeStudy Load(Experiment experiment, IReadOnlyList<string>? flags, string? file)
    {
        var (options, command) = (new DataOptions(), new Command("flags"));
        options.AddTo(command);
        var parsed = command.Parse(flags ?? [], new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            throw new InputException(string.Join('\n', parsed.Errors.Select(error => error.Message).Append("See ridepricing run --help.")));
        }

        var (trips, reference) = options.Load(parsed, experiment, file);
        return new(experiment.On(trips, file), trips, reference);
    }
}

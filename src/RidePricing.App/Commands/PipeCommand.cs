using System.CommandLine;
using RidePricing.App.Pipe;
using RidePricing.Core;

namespace RidePricing.App.Commands;

/// <summary><c>ridepricing pipe</c>: lets the process that started it play a market.</summary>
internal static class PipeCommand
{
    public static Command Create()
    {
        var command = new Command("pipe", "Let another program play a market over standard input and output, as the Python package does");
        command.SetAction(_ => Execute());
        return command;
    }

    private static int Execute()
    {
        if (!Console.IsInputRedirected || !Console.IsOutputRedirected)
        {
            throw new InputException("This command talks to a program that starts it with pipes, and not to a terminal. See docs/protocol.md.");
        }

        // A stray line would put the client out of step.
        Console.SetOut(Console.Error);

        // It is never disposed: its thread writes until the process ends.
        var pipe = new MessagePipe();
        try
        {
            var first = pipe.Receive();
            if (first.Tag == Tag.Evaluate)
            {
                new EvaluationSession(pipe).Serve(first.As<EvaluationRequest>(Tag.Evaluate));
            }
            else
            {
                using var session = new EnvironmentSession(pipe, first.As<EnvironmentSession.OpenRequest>(Tag.Open));
                session.Serve();
            }
        }
        catch (InputException error)
        {
            pipe.Fail(error);
        }

        return ExitCode.Done;
    }
}

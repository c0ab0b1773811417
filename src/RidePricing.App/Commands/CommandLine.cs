using System.CommandLine;
using System.Text;
using RidePricing.Core;

namespace RidePricing.App.Commands;

internal static class ExitCode
{
    public const int Done = 0;
    public const int RunFailed = 1;
    public const int BadInput = 2;

    /// <summary>What a shell reports of a program that Ctrl+C has ended.</summary>
    public const int Interrupted = 130;
}

/// <summary>Results go to standard output; progress and errors go to standard error.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var root = new RootCommand("A laboratory for ride-hailing markets. With no command, it starts the portal.")
        {
            ServeCommand.Create(),
            RunCommand.Create(),
            PipeCommand.Create(),
            TripsCommand.Create(),
            CityCommand.Create(),
            RoadsCommand.Create(),
            WorkerCommand.Create(),
            SlotCommand.Create(),
            BackupCommands.CreateBackup(),
            BackupCommands.CreateRestore(),
            ReferenceCommand.Create(),
        };
        var startsPortal = args is [] || (args[0].StartsWith("--", StringComparison.Ordinal) && args[0] is not ("--help" or "--version"));
        var parsed = root.Parse(startsPortal ? ["serve", .. args] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            return Refuse(string.Join('\n', parsed.Errors.Select(error => error.Message).Append("See --help.")));
        }

        try
        {
            // The portal handles Ctrl+C itself, and must have time to put its runs aside.
            return await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (InputException error)
        {
            return Refuse(error.Message);
        }
    }

    private static int Refuse(string message)
    {
        Console.Error.WriteLine(message);
        return ExitCode.BadInput;
    }
}

using System.CommandLine;
using RidePricing.Lab.Slots;

namespace RidePricing.App.Commands;

/// <summary><c>ridepricing slot</c>: the child process in which a portal's or a worker's slot trains. It is not for users.</summary>
internal static class SlotCommand
{
    private const string Name = "slot";

    /// <summary>What starts it, whether this process is the program itself or <c>dotnet</c>.</summary>
    public static string[] Line => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(SlotCommand).Assembly.Location, Name]
        : [Environment.ProcessPath!, Name];

    public static Command Create()
    {
        var command = new Command(Name) { Hidden = true };
        command.SetAction(_ =>
        {
            using var server = new SlotServer();
            server.Serve();
        });
        return command;
    }
}

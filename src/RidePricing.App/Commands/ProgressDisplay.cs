using System.Diagnostics;
using RidePricing.Core;
using Spectre.Console;

namespace RidePricing.App.Commands;

/// <summary>Shows progress on standard error: a bar in a terminal, and an occasional line in a log.</summary>
internal static class ProgressDisplay
{
    private static readonly TimeSpan BarInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(15);

    public static T While<T>(Func<T> work, Func<(string Text, double Share)> status)
    {
        var task = Task.Factory.StartNew(work, TaskCreationOptions.LongRunning);
        if (Console.IsErrorRedirected)
        {
            WriteLines(task, status);
        }
        else
        {
            DrawBar(task, status);
        }

        return task.GetAwaiter().GetResult();
    }

    private static void WriteLines(Task task, Func<(string Text, double Share)> status)
    {
        var clock = Stopwatch.StartNew();
        while (Task.WaitAny([task], LogInterval) < 0)
        {
            var (text, share) = status();
            var left = share > 0.01 ? $", {Wording.Duration(clock.Elapsed * ((1 - share) / share))} left" : "";
            Console.Error.WriteLine($"{text}, {share:0 %}{left}");
        }
    }

    private static void DrawBar(Task task, Func<(string Text, double Share)> status) =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) }).Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(display =>
            {
                var bar = display.AddTask(status().Text, maxValue: 1);
                while (Task.WaitAny([task], BarInterval) < 0)
                {
                    (bar.Description, bar.Value) = status();
                }
            });
}

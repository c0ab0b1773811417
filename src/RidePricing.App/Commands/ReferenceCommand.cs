using System.CommandLine;
using RidePricing.Experiments.Reference;
using RidePricing.Markets;

namespace RidePricing.App.Commands;

internal static class ReferenceCommand
{
    public static Command Create()
    {
        var schema = new Option<bool>("--schema") { Description = "Print a JSON Schema of experiment files instead" };
        var command = new Command("reference", "Print every setting and metric of every market") { schema };
        command.SetAction(parsed => Console.Out.Write(parsed.GetValue(schema) ? ExperimentSchema.Write(MarketCatalog.BuiltIn) : ReferencePage.Write(MarketCatalog.BuiltIn)));
        return command;
    }
}

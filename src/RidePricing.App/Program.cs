using RidePricing.App.Commands;

return await CommandLine.RunAsync(args);

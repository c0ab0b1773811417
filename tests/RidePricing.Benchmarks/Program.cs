using System.Diagnostics;
using RidePricing.Benchmarks;

const string InProcess = "--in-process";
var subjects = typeof(Subject).Assembly.GetTypes()
    .Where(type => type.IsSubclassOf(typeof(Subject)) && !type.IsAbstract)
    .Select(type => (Subject)Activator.CreateInstance(type)!)
    .ToDictionary(subject => subject.Name);

if (args is [InProcess, var only])
{
    foreach (var figure in subjects[only].Measure())
    {
        Console.WriteLine($"| {only} {figure.ToRow()}");
    }

    return 0;
}

if (args.FirstOrDefault(name => !subjects.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no benchmark \"{unknown}\". Choose from: {string.Join(", ", subjects.Keys.Order())}.");
    return 2;
}

Console.WriteLine("| subject | figure | measured | target | |\n|---|---|---|---|---|");
var failures = 0;
foreach (var name in args.Length > 0 ? args : [.. subjects.Keys.Order()])
{
    // A process of its own, so that a subject's peak memory is not another's.
    var host = Environment.ProcessPath!;
    string[] assembly = Path.GetFileNameWithoutExtension(host) == "dotnet" ? [typeof(Subject).Assembly.Location] : [];
    using var child = Process.Start(host, [.. assembly, InProcess, name]);
    child.WaitForExit();
    failures += child.ExitCode == 0 ? 0 : 1;
}

return failures == 0 ? 0 : 1;

using System.Text;
using RidePricing.App.Portal.Export;
using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.FollowUps;
using RidePricing.Lab.TryOuts;
using RidePricing.Markets;
using RidePricing.Markets.Controllers;

namespace RidePricing.App.Tests.Lab.Bundles;

/// <summary>The portal never runs <c>external</c>, and shows what was computed with it elsewhere.</summary>
public sealed class UploadTests : IDisposable
{
    private const string Stage = "market: competition\nscenario: { requests: 20 }\nseeds: 2\nevaluationEpisodes: 1\n";
    private const string Study = Stage + "name: From Python\npolicies: [nash, { name: Mine, algorithm: external }]";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>What <c>rp.evaluate</c> would upload for a policy that always asks 3. Its second seed has failed.</summary>
    internal static byte[] BundleBytes()
    {
        var catalog = MarketCatalog.BuiltIn.WithExternal((_, seat) => seat.Run.Seed == 1 ? new ConstantController(seat, 3) : throw new InputException("Gone"));
        var experiment = ExperimentReader.Read(Study, null, catalog);
        var ended = new BatchBundle(experiment, Study, null);
        new Batch(experiment) { OnEnded = ended.Add }.Run(1);
        using var bytes = new MemoryStream();
        BundleFormat.Write(ended.ToBundle(), bytes);
        return bytes.ToArray();
    }

    [Theory]
    [InlineData("policies: [nash, external]", "policies[1].algorithm")]
    [InlineData("policies: [{ algorithm: nash, rivals: external }]", "policies[0].rivals")]
    [InlineData("policies: [{ algorithm: ppo, rivals: { algorithm: external } }]", "policies[0].rivals")]
    [InlineData("policies: [nash]\nsweep: { policy.rivals: [nash, external] }", "sweep.policy.rivals")]
    [InlineData("policies: [{ algorithm: nash, rivals: nash }]\nsweep: { policy.rivals.algorithm: [nash, external] }", "sweep.policy.rivals.algorithm")]
    public async Task A_launch_is_refused_wherever_external_stands(string policies, string path)
    {
        await using var lab = await ToyLab.StartAsync(_folder.Path, MarketCatalog.BuiltIn);
        var refusal = Assert.Throws<InputException>(() => lab.Experiments.Submit(Stage + policies));
        Assert.Contains(refusal.Problems, problem => problem.Path == path && problem.Message.Contains("rp.evaluate") && problem.Line > 4);
        Assert.Equal(0, lab.Experiments.Count());
    }

    [Theory]
    [InlineData("{ algorithm: external }")]
    [InlineData("{ algorithm: formula, rules: { price: '3' }, rivals: external }")]
    public void A_try_out_is_refused(string policy) => Assert.Contains(
        "rp.evaluate", Assert.Throws<InputException>(() => TryOutFile.Read(YamlText.Parse(Stage), TryOutFile.Policy(policy), MarketCatalog.BuiltIn)).Message);

    [Fact]
    public void A_worker_that_is_handed_such_a_run_refuses_it()
    {
        var experiment = ExperimentReader.Read(Study, null, MarketCatalog.BuiltIn.WithExternal());
        var spec = RunSpec.FromJson(experiment.SpecOf(experiment.Runs[1], null).ToJson(), MarketCatalog.BuiltIn);
        Assert.Contains("rp.evaluate", Assert.Throws<InputException>(() => new RunExecution(spec, null).Run()).Message);
    }

    [Fact]
    public async Task An_upload_stays_marked_in_another_portal_and_in_its_report_and_nothing_more_is_run_of_it()
    {
        await using var lab = await ToyLab.StartAsync(_folder.Path, MarketCatalog.BuiltIn);
        var bundles = lab.Get<BundleService>();
        using var again = new MemoryStream();
        BundleFormat.Write(bundles.Export(await bundles.ImportAsync(new MemoryStream(BundleBytes())))!, again);
        var id = await bundles.ImportAsync(new MemoryStream(again.ToArray()));

        Action[] followUps =
        [
            () => lab.Experiments.Retry(id),
            () => lab.Get<SeedService>().Add(id, 1),
            () => lab.Get<SensitivityService>().Add(id),
            () => lab.Get<EvaluationService>().Evaluate(id, MapNode.Empty),
        ];
        Assert.All(followUps, followUp => Assert.Contains("computed elsewhere", Assert.Throws<InputException>(followUp).Message));
        var status = lab.Experiments.Status(id)!;
        Assert.Equal((true, false, false, 4), (status.Experiment.IsComputedElsewhere, status.Experiment.IsActive, status.CanRetry, status.Runs.Count));

        using var report = new MemoryStream();
        HtmlReport.Write(new(lab.Experiments.Results(id)!, bundles.Export(id)!), report);
        Assert.Contains(Uploads.Mark, Encoding.UTF8.GetString(report.ToArray()));
    }
}

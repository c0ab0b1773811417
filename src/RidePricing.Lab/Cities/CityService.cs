using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Lab.Costs;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Finding;
using RidePricing.Lab.Store;
using RidePricing.Markets;
using RidePricing.Markets.City;

namespace RidePricing.Lab.Cities;

/// <summary>What pages can do with cities. Every data set is one, and so is the generated town. <see cref="CityIntake"/> makes them.</summary>
internal sealed class CityService(
    CityStore cities, CityFitter fitter, CityIntake intake, DataSetService dataSets, ExperimentService experiments, ExperimentSearch search,
    CostService costs, Caller caller)
{
    /// <summary>Asking starts any fit that is missing. A viewer may do that, as it only works out what the trips already hold.</summary>
    public CityStatus? Find(string id)
    {
        caller.Demand(Permission.Read);

        // Read before the data set, so that its roads are either awaited or attached.
        var awaitsRoads = intake.AwaitsRoads(id);
        var set = dataSets.Find(id);
        if (awaitsRoads || set is { State: not DataSetState.Ready } || cities.InputsOf(id) is not { } city)
        {
            return set is null ? null : new(id, set) { Fit = set.State == DataSetState.Ready ? new("Laying the trips on the roads") : null };
        }

        var (survey, today) = (cities.Surveys.Find(id, city.SurveyKey), cities.Todays.Find(id, city.TodayKey));
        return new(id, set)
        {
            Inputs = city,
            RoadsFault = city.Trips?.Roads is null ? cities.RecordOf(id).RoadsFault : null,
            Survey = survey,
            Today = today,
            Fit = survey is null || today is null ? fitter.Request(city) : null,
        };
    }

    /// <summary>Null when there is no such city, or it is still being imported.</summary>
    public CityInputs? InputsOf(string id)
    {
        caller.Demand(Permission.Read);
        return intake.AwaitsRoads(id) ? null : cities.InputsOf(id);
    }

    /// <summary>Changes one of <see cref="CityAssumption.EditablePaths"/> for all later questions. Null goes back to the default.</summary>
    /// <exception cref="InputException">The setting cannot take the value, or the city is gone.</exception>
    public void Assume(string id, string path, Node? value)
    {
        caller.Demand(Permission.Write);
        if (!CityAssumption.EditablePaths.Contains(path))
        {
            throw new InputException($"{Wording.Quote(path)} is no assumption of a city. {Wording.Suggest(path, CityAssumption.EditablePaths)}");
        }

        // The scenario's own spelling is kept, and a value that equals the default is no edit.
        var read = SettingsWriter.Write(SettingsDocument.Read<CityScenario>(MapNode.Empty.WithPath(path, value), "a city")).AtPath(path);
        var isDefault = read?.Display() == SettingsWriter.Write(new CityScenario()).AtPath(path)?.Display();
        Edit(id, edits => edits.WithPath(path, isDefault ? null : read));
    }

    public void ResetAssumptions(string id)
    {
        caller.Demand(Permission.Write);
        Edit(id, _ => MapNode.Empty);
    }

    /// <summary>Lets a fit that has failed start again.</summary>
    public void Retry(string id)
    {
        caller.Demand(Permission.Write);
        fitter.ForgetFailure(id);
    }

    /// <summary>Launches a ready study on the city, and returns the experiment's id.</summary>
    /// <exception cref="InputException">The city is gone, or its trips cannot serve the study.</exception>
    public string Ask(string id, Study study)
    {
        caller.Demand(Permission.Write);
        return experiments.Submit((InputsOf(id) ?? throw Missing()).FileOf(study));
    }

    /// <summary>The questions put to the city, newest first, without the archived ones.</summary>
    public IEnumerable<ExperimentRecord> ExperimentsOn(string id) => search.Find(new() { Market = CityMarket.Definition.Name, Take = int.MaxValue }).Page
        .Where(experiment => (experiment.Trips?.DataSetId ?? CityInputs.TownId) == id);

    /// <summary>What the question would take on the city. This may have to read its trips.</summary>
    /// <exception cref="InputException">Its trips cannot serve the study.</exception>
    public Forecast CostOf(CityInputs city, CityQuestion question) => costs.Of(ExperimentReader.Read(city.FileOf(question.Study), null, MarketCatalog.BuiltIn));

    private static InputException Missing() => new("There is no such city, or its import has not finished.");

    private void Edit(string id, Func<MapNode, MapNode> change)
    {
        if (!cities.Edit(id, change))
        {
            throw Missing();
        }
    }
}

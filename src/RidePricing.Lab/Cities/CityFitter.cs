using System.Collections.Concurrent;
using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RidePricing.Cities;
using RidePricing.Core;
using RidePricing.Lab.DataSets;

namespace RidePricing.Lab.Cities;

/// <summary>How far the learning of a city is, or why it failed.</summary>
internal sealed record FitProgress(string Stage, double Share = 0, string? Error = null);

/// <summary>Makes the summaries that cities lack, one city at a time, whether or not a page is open. Runs share its fit through their caches.</summary>
internal sealed class CityFitter(CityStore cities, DataSetStore dataSets, ILogger<CityFitter> log) : BackgroundService
{
    private static readonly FitProgress Queued = new("Waiting for another city's fit");

    private readonly Channel<string> _queue = Channel.CreateUnbounded<string>();
    private readonly ConcurrentDictionary<string, FitProgress> _active = [];
    private readonly ConcurrentDictionary<string, (string Key, string Cause)> _failures = [];

    /// <summary>Queues the city unless it is under way, or has failed with these very inputs.</summary>
    public FitProgress Request(CityInputs city)
    {
        if (_failures.TryGetValue(city.Id, out var failure) && failure.Key == city.TodayKey)
        {
            return new("", Error: failure.Cause);
        }

        var first = _active.IsEmpty ? new("Reading the trips") : Queued;
        if (_active.TryAdd(city.Id, first))
        {
            _queue.Writer.TryWrite(city.Id);
        }

        return _active.GetValueOrDefault(city.Id, first);
    }

    public void ForgetFailure(string id) => _failures.TryRemove(id, out _);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        cities.DeletePartialFiles();
        await foreach (var id in _queue.Reader.ReadAllAsync(stoppingToken))
        {
            await Task.Factory.StartNew(() => Complete(id, stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    /// <summary>The inputs are read anew for each summary, since users may change them meanwhile.</summary>
    private void Complete(string id, CancellationToken shutdown)
    {
        CityInputs? city = null;
        try
        {
            var done = 0;
            while (!shutdown.IsCancellationRequested && (city = cities.InputsOf(id)) is not null && MakeNext(city, done, shutdown) is { } steps)
            {
                done = steps;
            }

            if (city is null)
            {
                // Its data set was deleted, perhaps just before a summary was saved.
                cities.Delete(id);
            }
        }
        catch (Exception error)
        {
            log.LogWarning(error is InputException ? null : error, "The fit of city {Id} failed: {Cause}", id, error.Message);
            _failures[id] = (city?.TodayKey ?? "", error.Message);
        }
        finally
        {
            _active.TryRemove(id, out _);
        }
    }

    /// <summary>Makes the first summary that is missing, and returns how many steps then lie behind; null when none is missing.</summary>
    private int? MakeNext(CityInputs city, int done, CancellationToken shutdown)
    {
        var hasSurvey = cities.Surveys.Find(city.Id, city.SurveyKey) is not null;
        if (hasSurvey && cities.Todays.Find(city.Id, city.TodayKey) is not null)
        {
            return null;
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(shutdown);
        var (begun, all) = hasSurvey ? (done, done + TodaySummary.Steps) : (0, CitySurvey.Steps + TodaySummary.Steps);
        var progress = new Listener(stage =>
        {
            _active[city.Id] = new(stage, (double)Math.Min(begun++, all - 1) / all);
            if (cities.InputsOf(city.Id) is not { } now || (hasSurvey ? now.TodayKey != city.TodayKey : now.SurveyKey != city.SurveyKey))
            {
                stop.Cancel();
            }
        });
        try
        {
            _active[city.Id] = new("Reading the trips", (double)begun / all);
            var trips = city.Trips is null ? null : dataSets.Load(city.Trips);
            if (hasSurvey)
            {
                // After a restart the travel times must be fitted again, which is no step of the calibration.
                CityModel.Of(trips ?? GeneratedTown.Trips, TravelTimes.Fitted, new Listener(stage => _active[city.Id] = new(stage)), stop.Token);
                cities.Todays.Save(city.Id, city.TodayKey, TodaySummary.Of(city, trips, progress, stop.Token));
                return 0;
            }

            cities.Surveys.Save(city.Id, city.SurveyKey, CitySurvey.Of(trips ?? GeneratedTown.Trips, progress, stop.Token));
            return CitySurvey.Steps;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return 0;
        }
    }

    /// <summary>Unlike <see cref="Progress{T}"/>, it hears at once and in order.</summary>
    private sealed class Listener(Action<string> hear) : IProgress<string>
    {
        public void Report(string value) => hear(value);
    }
}

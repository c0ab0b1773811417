using Hangfire;
using Microsoft.Extensions.Logging;
using RidePricing.Core;
using RidePricing.Lab.Library;
using RidePricing.Lab.Store;
using RidePricing.Trips;

namespace RidePricing.Lab.DataSets;

/// <summary>Takes uploads to data sets. An upload stays while an answer could still help, and goes once its import has ended.</summary>
internal sealed class ImportService(DataSetStore store, ZoneTableService zones, DataFolder folder, IBackgroundJobClient jobs, ILogger<ImportService> log, Caller caller)
    : ImportQueue<DataSet>(log, caller)
{
    public static readonly TimeSpan AnswerWithin = TimeSpan.FromHours(24);

    public string UploadFolder => folder.Folder("uploads");

    /// <summary>The name as it would be stored. Ask before a long upload.</summary>
    /// <exception cref="InputException">It will not do, or is taken.</exception>
    public string CheckName(string? name)
    {
        var tidy = GivenName.Check(name);
        var taken = List().Where(set => !set.HasEnded).Select(set => set.Name).Concat(store.All().Select(record => record.Name));
        return taken.Any(other => GivenName.AreSame(other, tidy)) ? throw new InputException($"There is already a data set named {Wording.Quote(tidy)}. Choose another name.") : tidy;
    }

    /// <exception cref="InputException">They name a zone table that is not there.</exception>
    public ImportAnswers Check(ImportAnswers answers) => answers.Zones is null ? answers : answers with { Zones = zones.Named(answers.Zones).Name };

    public TripUpload BeginUpload(long maxBytes = TripUpload.MaxBytes)
    {
        Caller.Demand(Permission.Write);
        return new(Path.Combine(UploadFolder, LabStore.NewId()), maxBytes);
    }

    /// <summary>Takes over the upload's files and queues their import.</summary>
    /// <exception cref="InputException">There is no file, or the name will not do.</exception>
    public DataSet Submit(string? name, TripUpload upload, ImportAnswers? answers = null)
    {
        Caller.Demand(Permission.Write);
        if (upload.Files.Count == 0)
        {
            throw new InputException("Choose at least one trip file.");
        }

        lock (Gate)
        {
            var queued = new DataSet(LabStore.NewId(), CheckName(name), DataSetState.Queued, DateTime.UtcNow) { Answers = Check(answers ?? ImportAnswers.None) };
            Add(queued, upload);
            return Enqueue(queued);
        }
    }

    /// <summary>Imports a waiting upload again. The answers replace those given before.</summary>
    /// <exception cref="InputException">The upload is not waiting, or the answers will not do.</exception>
    public DataSet Answer(string id, ImportAnswers answers)
    {
        Caller.Demand(Permission.Write);
        lock (Gate)
        {
            if (FindImport(id) is not { Status.State: DataSetState.Waiting } import)
            {
                throw new InputException("This upload is not waiting for an answer.");
            }

            import.Status = import.Status with { State = DataSetState.Queued, Answers = Check(answers), Error = null, Question = null };
            import.Report(0);
            return Enqueue(import.Status);
        }
    }

    /// <summary>Clears the uploads whose question has gone unanswered for too long.</summary>
    public void Expire(DateTime nowUtc)
    {
        lock (Gate)
        {
            foreach (var import in Imports.Where(import => import.Status.Question?.ExpiresUtc <= nowUtc))
            {
                End(import, DataSetState.Failed, $"No answer came within {AnswerWithin.TotalHours} hours. {import.Status.Error}");
            }
        }
    }

    private DataSet Enqueue(DataSet queued)
    {
        jobs.Enqueue<ImportService>(LabSetup.ImportQueue, service => service.Run(queued.Id));
        return queued;
    }

    protected override void Read(Import<DataSet> import, CancellationToken cancellation)
    {
        var (files, answers) = (import.Upload.Files, import.Status.Answers);
        ImportedTrips imported;
        try
        {
            imported = TripImporter.Import(files, answers.Options, import, cancellation, answers.Zones is null ? null : zones.Load(answers.Zones, cancellation));
        }
        catch (InputException refusal)
        {
            if (PendingQuestion.From(refusal, files, answers, DateTime.UtcNow + AnswerWithin, cancellation) is not { } question)
            {
                throw;
            }

            lock (Gate)
            {
                cancellation.ThrowIfCancellationRequested();
                (import.Status, import.Stop) = (import.Status with { State = DataSetState.Waiting, Error = refusal.Message, Question = question }, null);
                return;
            }
        }

        var (record, profile) = store.Prepare(import.Status, imported);
        import.Upload.Dispose();
        lock (Gate)
        {
            cancellation.ThrowIfCancellationRequested();
            store.Add(record, profile);
            Imports.Remove(import);
        }
    }

    protected override void DeleteMade(string id) => store.DeleteTrips(id);
}

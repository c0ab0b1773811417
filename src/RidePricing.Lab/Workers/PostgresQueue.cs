using System.Net.Sockets;
using Hangfire;
using Hangfire.Common;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;
using Microsoft.Extensions.Logging;
using Npgsql;
using RidePricing.Core;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Roads;
using RidePricing.Lab.Runs;

namespace RidePricing.Lab.Workers;

/// <summary>Hangfire's storage on PostgreSQL. Making it needs no connection, so that a portal starts while the database is down.</summary>
internal sealed class PostgresQueue
{
    private const string Schema = "hangfire";
    private const int PatienceSeconds = 10;

    /// <summary>Reading the version proves the rights on the schema; the rest asks for those on every table in it.</summary>
    private const string HasRights = $"""
        select bool_and(has_table_privilege(oid, wanted)) and exists (select from {Schema}.schema)
        from pg_class, unnest(array['select', 'insert', 'update', 'delete']) as wanted
        where relnamespace = '{Schema}'::regnamespace and relkind = 'r'
        """;

    private readonly string _impatient;
    private readonly Lock _installing = new();
    private string? _lastLogged;
    private bool _isInstalled;

    /// <exception cref="InputException">It is no connection string.</exception>
    public PostgresQueue(string connectionString)
    {
        var options = new PostgreSqlStorageOptions
        {
            // Without long polling every job waits for the next poll.
            EnableLongPolling = true,
            QueuePollInterval = TimeSpan.FromSeconds(2),
            InvisibilityTimeout = TimeSpan.FromMinutes(1),
            PrepareSchemaIfNecessary = false,
            SchemaName = Schema,
        };
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(connectionString) { Timeout = PatienceSeconds, CommandTimeout = PatienceSeconds, Pooling = false };
            ArgumentException.ThrowIfNullOrEmpty(settings.Host, "Host");
            _impatient = settings.ConnectionString;
            Storage = new PostgreSqlStorage(new NpgsqlConnectionFactory(connectionString, options), options);
        }
        catch (ArgumentException error)
        {
            throw new InputException($"--postgres is not a connection string such as \"Host=…;Database=…;Username=…\". {error.Message}");
        }

        // A job names the type to call, and every worker can write to this queue.
        Type[] allowed = [typeof(RunJob), typeof(ImportService), typeof(RoadImportService), typeof(string), typeof(CancellationToken)];
        TypeHelper.CurrentTypeResolver = name => TypeHelper.DefaultTypeResolver(name) is var type && allowed.Contains(type)
            ? type
            : throw new InvalidOperationException("The queue holds a job that is not ours.");
    }

    public JobStorage Storage { get; }

    /// <summary>What is wrong, naming no host or user; null when nothing is. The log gets the details, once for each change.</summary>
    public string? Fault(ILogger log)
    {
        var (cause, details) = Check();
        if (Interlocked.Exchange(ref _lastLogged, cause) != cause)
        {
            log.Log(cause is null ? LogLevel.Information : LogLevel.Error, "{Cause} {Details}", cause ?? "PostgreSQL works again.", details);
        }

        return cause;
    }

    /// <exception cref="InputException">It cannot be used.</exception>
    public PostgresQueue Demand() => Check() is ({ } cause, var details) ? throw new InputException($"{cause} {details}") : this;

    private (string? Cause, string Details) Check()
    {
        const string NoRights = "The PostgreSQL user lacks rights. It must own the database, or else the schema \"hangfire\".";
        try
        {
            using var connection = new NpgsqlConnection(_impatient);
            connection.Open();
            InstallIfAbsent(connection);
            using var rights = new NpgsqlCommand(HasRights, connection);
            return (rights.ExecuteScalar() is true ? null : NoRights, "");
        }
        catch (Exception error) when (error is NpgsqlException or SocketException or TimeoutException or InvalidOperationException)
        {
            var cause = (error as PostgresException)?.SqlState switch
            {
                PostgresErrorCodes.InsufficientPrivilege or PostgresErrorCodes.ReadOnlySqlTransaction => NoRights,
                PostgresErrorCodes.InvalidPassword or PostgresErrorCodes.InvalidAuthorizationSpecification => "PostgreSQL refuses the user or the password.",
                PostgresErrorCodes.InvalidCatalogName => "PostgreSQL has no such database.",
                PostgresErrorCodes.TooManyConnections => "PostgreSQL has no connection left.",
                _ => "PostgreSQL cannot be reached.",
            };
            return (cause, error.Message);
        }
    }

    private void InstallIfAbsent(NpgsqlConnection connection)
    {
        lock (_installing)
        {
            using var present = new NpgsqlCommand($"select to_regclass('{Schema}.jobqueue') is not null", connection);
            if (!_isInstalled || present.ExecuteScalar() is not true)
            {
                PostgreSqlObjectsInstaller.Install(connection, Schema);
                _isInstalled = true;
            }
        }
    }
}

using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace RidePricing.App.Tests.Durability;

/// <summary>A real PostgreSQL of the test's own, on a free loopback port.</summary>
internal sealed class PostgresServer : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _programs;
    private readonly int _port;
    private bool _isRunning;

    public PostgresServer()
    {
        string[] debian = Directory.Exists("/usr/lib/postgresql") ? [.. Directory.GetDirectories("/usr/lib/postgresql").Select(version => Path.Combine(version, "bin"))] : [];
        var programs = debian.Concat(Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)).FirstOrDefault(folder => File.Exists(Path.Combine(folder, "initdb")));
        Prerequisite.Require(programs is not null, "PostgreSQL's initdb is not installed.");
        _programs = programs!;
        using (var listener = new TcpListener(IPAddress.Loopback, 0))
        {
            listener.Start();
            _port = ((IPEndPoint)listener.LocalEndpoint).Port;
        }

        if (Environment.IsPrivilegedProcess)
        {
            Run("chown", "postgres", _folder.Path);
        }

        RunAsOwner("initdb", "--no-sync", "--auth=trust", "--username=lab");
        Start();
    }

    public string ConnectionString => $"Host=127.0.0.1;Port={_port};Username=lab;Database=postgres;GSS Encryption Mode=Disable";

    public object? Ask(string sql)
    {
        using var connection = new Npgsql.NpgsqlConnection(ConnectionString + ";Pooling=false");
        connection.Open();
        using var command = new Npgsql.NpgsqlCommand(sql, connection);
        return command.ExecuteScalar();
    }

    public void Start()
    {
        RunAsOwner("pg_ctl", "start", "--wait", "--log", _folder.PathOf("log"), "-o", $"-c listen_addresses=127.0.0.1 -c port={_port} -c unix_socket_directories='' -c fsync=off");
        _isRunning = true;
    }

    public void Stop()
    {
        if (_isRunning)
        {
            RunAsOwner("pg_ctl", "stop", "--wait", "--mode=immediate");
            _isRunning = false;
        }
    }

    public void Dispose()
    {
        Stop();
        _folder.Dispose();
    }

    private void Run(params string[] command)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, WorkingDirectory = _folder.Path })!;
        process.BeginOutputReadLine();
        Assert.True(process.WaitForExit(ProductProcess.Patience) && process.ExitCode == 0, $"{string.Join(' ', command)} failed.");
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private void RunAsOwner(string program, params string[] arguments) =>
        Run([.. Environment.IsPrivilegedProcess ? new[] { "runuser", "-u", "postgres", "--" } : [], Path.Combine(_programs, program), "--pgdata", _folder.PathOf("data"), .. arguments]);
}

using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace EpaSharp.Tests.Support;

/// <summary>Real Slurm with one node of two CPUs, on the loopback address and with a configuration of its own.</summary>
internal sealed class SlurmCluster : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("slurm-").FullName;
    private readonly List<Process> daemons = [];

    public SlurmCluster()
    {
        string[] programs = [.. new[] { "munged", "slurmctld", "slurmd", "sbatch" }.Select(Places.OnPath)];
        string host = Dns.GetHostName().Split('.')[0];
        File.WriteAllBytes($"{folder}/munge.key", System.Security.Cryptography.RandomNumberGenerator.GetBytes(128));
        ScratchTest.Execute(["chmod", "600", $"{folder}/munge.key"]).Succeeded();
        File.WriteAllText(
            Setting.Value,
            Invariant(
                $"""
                ClusterName=test
                SlurmctldHost={host}(127.0.0.1)
                SlurmctldPort={FreePort()}
                SlurmdPort={FreePort()}
                CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
                SlurmUser={Environment.UserName}
                SlurmdUser={Environment.UserName}
                AuthInfo=socket={folder}/munge.socket,cred_expire=10
                ProctrackType=proctrack/linuxproc
                TaskPlugin=task/none
                MpiDefault=none
                SelectType=select/cons_tres
                SelectTypeParameters=CR_CPU
                SchedulerParameters=batch_sched_delay=0,sched_interval=1
                SlurmdParameters=config_overrides
                StateSaveLocation={folder}/state
                SlurmdSpoolDir={folder}/spool
                SlurmctldPidFile={folder}/slurmctld.pid
                SlurmdPidFile={folder}/slurmd.pid
                NodeName={host} NodeAddr=127.0.0.1 CPUs=2
                PartitionName=main Nodes=ALL Default=YES State=UP

                """
            )
        );
        Launch(
            programs[0],
            "--foreground",
            "--force",
            $"--key-file={folder}/munge.key",
            $"--socket={folder}/munge.socket",
            $"--pid-file={folder}/munge.pid",
            $"--seed-file={folder}/munge.seed"
        );
        WaitFor(() => Path.Exists($"{folder}/munge.socket"));
        Launch(programs[1], "-D");
        Launch(programs[2], "-D", "-N", host);
        WaitFor(() => Run("sinfo", "--noheader", "--format=%T").Output.Trim() == "idle");
    }

    public (string Name, string Value) Setting => ("SLURM_CONF", $"{folder}/slurm.conf");

    private System.Collections.Concurrent.ConcurrentQueue<string> Log { get; } = new();

    public Outcome Run(params string[] words) => ScratchTest.Execute(words, null, Setting);

    public void WaitForEmptyQueue() => WaitFor(() => Run("squeue", "--noheader").Succeeded().Output.Length == 0);

    public void WaitFor(Func<bool> holds)
    {
        for (var clock = Stopwatch.StartNew(); !holds(); Thread.Sleep(100))
        {
            if (clock.Elapsed.TotalMinutes < 3)
                continue;
            Dispose();
            Assert.Fail($"Slurm did not get there:\n{string.Join('\n', Log.TakeLast(40))}");
        }
    }

    public void Dispose()
    {
        if (daemons.Count == 3)
            Run("scancel", "--partition=main");
        foreach (var daemon in daemons)
        {
            daemon.Kill(entireProcessTree: true);
            daemon.WaitForExit(5000);
            daemon.Dispose();
        }
        daemons.Clear();
        if (Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private void Launch(params string[] words)
    {
        daemons.Add(ScratchTest.Start(words, folder, Setting));
        daemons[^1].ErrorDataReceived += (_, line) => Log.Enqueue(line.Data);
        daemons[^1].BeginErrorReadLine();
        daemons[^1].BeginOutputReadLine();
    }
}

using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;

namespace EpaSharp.Tests.Support;

/// <summary>
/// The reference data's EPANET and its judge of results, in Node.js processes that stay. To start one takes several times as
/// long as to run a small model.
/// </summary>
internal static class Yardstick
{
    private static readonly ConcurrentBag<Process> Idle = [];

    public static void Run(string model, string report, string results) =>
        Assert.That(Ask("run", model, report, results), Is.Empty, model);

    /// <summary>What the tool parity says of two files of binary results: nothing if they agree.</summary>
    public static string Disagreement(string expected, string actual) => Ask("judge", expected, actual);

    public static void Stop()
    {
        while (Idle.TryTake(out var server))
        {
            server.StandardInput.Close();
            server.WaitForExit();
            server.Dispose();
        }
    }

    private static string Ask(params string[] request)
    {
        if (!Idle.TryTake(out var server))
            server = Start();
        server.StandardInput.WriteLine(JsonSerializer.Serialize(request));
        string answer = server.StandardOutput.ReadLine();
        if (answer is null)
            Assert.Fail($"The yardstick stopped: {server.StandardError.ReadToEnd()}");
        string fault = JsonSerializer.Deserialize<string>(answer);
        Idle.Add(server);
        return fault;
    }

    private static Process Start()
    {
        string script = Path.Combine(Places.Root, "tests", "EpaSharp.Tests", "Support", "yardstick.cjs");
        return Process.Start(
            new ProcessStartInfo("node", [script, Epanet.Tool("lib")])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
    }
}

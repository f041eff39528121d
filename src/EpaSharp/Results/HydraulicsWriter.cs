using System.Runtime.InteropServices;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Simulating;

namespace EpaSharp.Results;

/// <summary>Streams the solutions of a run into the <see cref="HydraulicsLayout"/>. It serves one run after another, and allocates nothing for them.</summary>
internal sealed class HydraulicsWriter(Stream stream, CompiledNetwork network) : IDisposable
{
    /// <summary>How many solutions may wait for a second thread to write them.</summary>
    private const int Backlog = 4;

    private readonly HydraulicsLayout layout = HydraulicsLayout.Of(network);
    private Solution solution = new(HydraulicsLayout.Of(network));
    private Relay<Solution>? relay;

    private sealed class Solution(HydraulicsLayout layout)
    {
        public float[] Words { get; } = new float[layout.SolutionWords];

        /// <summary>The version of the model whose pipes are in the words.</summary>
        public Network? Model { get; set; }
    }

    public CompiledNetwork Network => network;

    public void WriteHeader() =>
        stream.Write(
            MemoryMarshal.AsBytes<int>([
                ResultsLayout.Magic,
                HydraulicsLayout.Version,
                layout.Nodes,
                layout.Links,
                layout.Storages,
                layout.Pumps,
                layout.Valves,
                (int)network.Times.Duration,
            ])
        );

    /// <summary>Leaves the writing to a second thread, until <see cref="StopThread"/>. Nothing else may touch the stream before the file ends.</summary>
    public void StartThread()
    {
        relay = new Relay<Solution>([.. Enumerable.Range(0, Backlog).Select(_ => new Solution(layout))], Put);
        solution = relay.NextSlot();
    }

    public void StopThread()
    {
        relay?.Dispose();
        relay = null;
    }

    /// <summary>The stream stays open.</summary>
    public void Dispose() => StopThread();

    /// <summary>Takes the run's present solution, before the run advances.</summary>
    public void Take(NetworkRun run)
    {
        var frame = run.Frame;
        float[] words = solution.Words;
        words[0] = BitConverter.Int32BitsToSingle((int)run.Seconds);
        frame.Outflow.CopyTo(words.AsSpan(layout.Outflows));
        frame.Head.CopyTo(words.AsSpan(layout.Heads));
        frame.Flow.CopyTo(words.AsSpan(layout.Flows));
        Span<float> statuses = words.AsSpan(layout.Statuses);
        LinkState[] states = frame.State;
        for (int k = 0; k < statuses.Length; k++)
            statuses[k] = (int)states[k];
        TakeSettings(run.State);
    }

    /// <summary>Writes what was taken, once it is known for how many seconds it holds. 0 ends the file.</summary>
    public void Write(long step)
    {
        solution.Words[^1] = BitConverter.Int32BitsToSingle((int)step);
        if (relay is null)
        {
            Put(solution);
        }
        else
        {
            relay.Pass();
            solution = relay.NextSlot();
        }
        if (step > 0)
            return;
        relay?.WaitForAll();
        stream.WriteByte(HydraulicsLayout.EndMark);
        stream.Flush();
    }

    private void Put(Solution taken) => stream.Write(MemoryMarshal.AsBytes(taken.Words.AsSpan()));

    /// <summary>A pipe's setting is its roughness, and a GPV's is the number of its curve.</summary>
    private void TakeSettings(HydraulicState state)
    {
        Span<float> settings = solution.Words.AsSpan(layout.Settings);
        var model = network.Model;
        if (!ReferenceEquals(solution.Model, model))
        {
            solution.Model = model;
            for (int k = 0; k < settings.Length; k++)
            {
                if (model.Links[k] is Pipe pipe)
                    settings[k] = (float)network.Roughness(pipe.Roughness);
                else if (model.Links[k] is Valve { Type: ValveType.Gpv } valve)
                    settings[k] = model.Curves.IndexOf(model.FindCurve(valve.Curve)!) + 1;
            }
        }
        foreach (int link in network.PumpsAndValves)
        {
            if (network.Kind[link] != LinkKind.Gpv)
                settings[network.ModelLink[link]] = state.HasSetting(link)
                    ? (float)state.Setting[link]
                    : HydraulicsLayout.NoSetting;
        }
    }
}

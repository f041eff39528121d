using System.Runtime.InteropServices;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Simulating;

namespace EpaSharp.Results;

/// <summary>Streams the solutions of a run into the <see cref="HydraulicsLayout"/>. It allocates nothing, and serves one run after another.</summary>
internal sealed class HydraulicsWriter(Stream stream, CompiledNetwork network)
{
    private readonly HydraulicsLayout layout = HydraulicsLayout.Of(network);
    private readonly float[] words = new float[HydraulicsLayout.Of(network).SolutionWords];

    /// <summary>The version of the model whose pipes are in the words.</summary>
    private Network? model;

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

    /// <summary>Takes the run's present solution, before the run advances.</summary>
    public void Take(NetworkRun run)
    {
        var frame = run.Frame;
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
        words[^1] = BitConverter.Int32BitsToSingle((int)step);
        stream.Write(MemoryMarshal.AsBytes(words.AsSpan()));
        if (step > 0)
            return;
        stream.WriteByte(HydraulicsLayout.EndMark);
        stream.Flush();
    }

    /// <summary>A pipe's setting is its roughness, and a GPV's is the number of its curve.</summary>
    private void TakeSettings(HydraulicState state)
    {
        Span<float> settings = words.AsSpan(layout.Settings);
        if (!ReferenceEquals(model, network.Model))
        {
            model = network.Model;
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

using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Results;

/// <summary>
/// EPANET's hydraulics file, in 4-byte words, feet and seconds. The header holds a magic number, a version and these six numbers.
/// Each solution has its time; the nodes' outflows and heads; the links' flows, statuses and settings; and how long it holds.
/// The last one holds for 0 s, and one more byte ends the file.
/// </summary>
internal readonly record struct HydraulicsLayout(
    int Nodes,
    int Links,
    int Storages,
    int Pumps,
    int Valves,
    int Duration
)
{
    public const int Version = 201;
    public const int HeaderWords = 8;
    public const int HeaderBytes = HeaderWords * sizeof(int);
    public const byte EndMark = 0x1A;

    /// <summary>The setting of a valve that is held open or closed.</summary>
    public const float NoSetting = -1e10f;

    public int SolutionWords => 2 + 2 * Nodes + 3 * Links;

    public long SolutionBytes => (long)SolutionWords * sizeof(int);

    /// <summary>This and the next four say where a field lies among the words of a solution.</summary>
    public Range Outflows => 1..(1 + Nodes);
    public Range Heads => After(Outflows, Nodes);
    public Range Flows => After(Heads, Links);
    public Range Statuses => After(Flows, Links);
    public Range Settings => After(Statuses, Links);

    public static HydraulicsLayout Of(Network model) =>
        new(
            model.Nodes.Length,
            model.Links.Length,
            model.Nodes.Count(node => node is not Junction),
            model.Links.Count(link => link is Pump),
            model.Links.Count(link => link is Valve),
            (int)TimeParameters.Seconds(model.Times.Duration)
        );

    public static HydraulicsLayout Of(CompiledNetwork network) =>
        new(
            network.NodeCount,
            network.LinkCount,
            network.Tanks.Length,
            network.Pumps.Length,
            network.PumpsAndValves.Length - network.Pumps.Length,
            (int)network.Times.Duration
        );

    /// <summary>In words: the first thing in which a model differs from this file. Null if it is nothing.</summary>
    public string? DifferenceFrom(HydraulicsLayout model)
    {
        (string Name, int Here, int There)[] counts =
        [
            ("nodes", Nodes, model.Nodes),
            ("links", Links, model.Links),
            ("reservoirs and tanks", Storages, model.Storages),
            ("pumps", Pumps, model.Pumps),
            ("valves", Valves, model.Valves),
        ];
        foreach (var (name, here, there) in counts)
        {
            if (here != there)
                return Invariant($"its number of {name} is {here}, and the model's is {there}");
        }
        return Duration == model.Duration
            ? null
            : $"its duration is {Numbers.Clock(Duration)}, and the model's is {Numbers.Clock(model.Duration)}";
    }

    private static Range After(Range field, int count) => field.End..(field.End.Value + count);
}

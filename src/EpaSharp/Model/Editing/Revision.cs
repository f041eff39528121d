using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpaSharp.Model;

/// <summary>What differs between two versions of a network that have equally many nodes and links. An element differs if it is another object.</summary>
internal sealed class Revision
{
    /// <summary>An optimizer changes every element of a small network.</summary>
    private const int ExpectedChanges = 512;

    private Revision(Network before, Network after)
    {
        Before = before;
        After = after;
        ChangesLaws = ChangesOptions && HaveOtherLaws(before.Options, after.Options);
        Nodes = Differences(before.Nodes, after.Nodes, node => node is Tank { VolumeCurve: not null });
        Links = Differences(before.Links, after.Links, link => link is not Pipe);
        OnlyResizesPipes = Nodes.Count == 0 && AreResizedPipes();
        KeepsElements = HaveSameElements();
    }

    public Network Before { get; }

    public Network After { get; }

    /// <summary>The positions of the nodes that differ, or whose curves or laws do.</summary>
    public List<int> Nodes { get; }

    /// <summary>The same for links.</summary>
    public List<int> Links { get; }

    /// <summary>Whether only values differ: every element has its ID and its kind, and every link its ends.</summary>
    public bool KeepsElements { get; }

    /// <summary>Whether no node differs, and links only as pipes with no leaks do: by a length, diameter or roughness above 0.</summary>
    public bool OnlyResizesPipes { get; }

    public IEnumerable<Pattern> ChangedPatterns => ChangesPatterns ? Changed(Before.Patterns, After.Patterns) : [];

    public IEnumerable<Curve> ChangedCurves => ChangesCurves ? Changed(Before.Curves, After.Curves) : [];

    public bool ChangesPatterns => Before.Patterns != After.Patterns;

    public bool ChangesCurves => Before.Curves != After.Curves;

    /// <summary>Whether controls or rules differ, or the IDs in them may lead elsewhere.</summary>
    public bool ChangesControls => Before.Controls != After.Controls || Before.Rules != After.Rules || !KeepsElements;

    public bool ChangesOptions => !ReferenceEquals(Before.Options, After.Options);

    /// <summary>Whether the same numbers now mean something else, through other units or another law of friction.</summary>
    public bool ChangesLaws { get; }

    public bool ChangesTimes => !ReferenceEquals(Before.Times, After.Times);

    public bool ChangesReport => !ReferenceEquals(Before.Report, After.Report);

    /// <summary>Whether anything differs but nodes, links, patterns and curves.</summary>
    public bool ChangesSettings =>
        ChangesControls
        || ChangesOptions
        || ChangesTimes
        || !ReferenceEquals(Before.Quality, After.Quality)
        || !ReferenceEquals(Before.Energy, After.Energy);

    /// <summary>Null if the numbers of nodes or links differ.</summary>
    public static Revision? Between(Network before, Network after) =>
        before.Nodes.Length == after.Nodes.Length && before.Links.Length == after.Links.Length
            ? new Revision(before, after)
            : null;

    /// <summary>Whether each position holds an element with the ID that it had, or the same element under a new one.</summary>
    public bool KeepsPositions()
    {
        static bool IsOneNode(Node before, Node after) =>
            before.Id == after.Id || before.Identity.Serial == after.Identity.Serial;
        static bool IsOneLink(Link before, Link after) =>
            before.Id == after.Id || before.Identity.Serial == after.Identity.Serial;
        return Nodes.TrueForAll(index => IsOneNode(Before.Nodes[index], After.Nodes[index]))
            && Links.TrueForAll(index => IsOneLink(Before.Links[index], After.Links[index]));
    }

    public bool ChangesDemands()
    {
        foreach (int index in Nodes)
        {
            if ((Before.Nodes[index] as Junction)?.Demands != (After.Nodes[index] as Junction)?.Demands)
                return true;
        }
        return ChangesPatterns || ChangesOptions || ChangesTimes;
    }

    public bool ChangesEmittersOrLeaks()
    {
        if (OnlyResizesPipes)
            return false;
        foreach (int index in Nodes)
        {
            double? before = (Before.Nodes[index] as Junction)?.EmitterCoefficient;
            if (before != (After.Nodes[index] as Junction)?.EmitterCoefficient)
                return true;
        }
        foreach (int index in Links)
        {
            if (LeakOf(Before.Links[index]) != LeakOf(After.Links[index]))
                return true;
        }
        return false;
    }

    private bool HaveSameElements()
    {
        foreach (int index in Nodes)
        {
            if (!IsSame(Before.Nodes[index], After.Nodes[index]))
                return false;
        }
        if (!OnlyResizesPipes && !Links.TrueForAll(index => IsSame(Before.Links[index], After.Links[index])))
            return false;
        return (!ChangesPatterns || HaveSameIds(Before.Patterns, After.Patterns, pattern => pattern.Id))
            && (!ChangesCurves || HaveSameIds(Before.Curves, After.Curves, curve => curve.Id));
    }

    /// <summary>Optimizers do this by the million, so it is found in one pass.</summary>
    private bool AreResizedPipes()
    {
        var before = Before.Links;
        var after = After.Links;
        foreach (int index in CollectionsMarshal.AsSpan(Links))
        {
            if (before[index] is not Pipe old || after[index] is not Pipe pipe)
                return false;
            bool keepsRest =
                ReferenceEquals(old.Id, pipe.Id)
                && ReferenceEquals(old.From, pipe.From)
                && ReferenceEquals(old.To, pipe.To)
                && old.HasCheckValve == pipe.HasCheckValve
                && old.Status == pipe.Status
                && old.MinorLoss == pipe.MinorLoss
                && ReferenceEquals(old.Rates, pipe.Rates)
                && pipe.Rates is { LeakArea: 0, LeakExpansion: 0 }
                && old.Vertices == pipe.Vertices;
            if (!keepsRest || !IsSize(pipe.Length) || !IsSize(pipe.Diameter) || !IsSize(pipe.Roughness))
                return false;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSize(double value) => value is > 0 and <= double.MaxValue;

    /// <summary>The model gives leaks by length.</summary>
    private static (double Area, double Expansion) LeakOf(Link link) =>
        link is Pipe pipe ? (pipe.LeakArea * pipe.Length, pipe.LeakExpansion * pipe.Length) : (0, 0);

    private static bool IsSame(Node before, Node after)
    {
        bool hadLevel = before is Tank { Diameter: > 0 };
        bool hasLevel = after is Tank { Diameter: > 0 };
        return before.Id == after.Id && before.GetType() == after.GetType() && hadLevel == hasLevel;
    }

    private static bool IsSame(Link before, Link after)
    {
        bool isSameKind = before switch
        {
            Pipe old => after is Pipe pipe && pipe.HasCheckValve == old.HasCheckValve,
            Valve old => after is Valve valve && valve.Type == old.Type,
            _ => after is Pump,
        };
        return isSameKind && before.Id == after.Id && before.From == after.From && before.To == after.To;
    }

    private static bool HaveSameIds<T>(ImmutableArray<T> before, ImmutableArray<T> after, Func<T, string> idOf) =>
        before.Select(idOf).SequenceEqual(after.Select(idOf));

    private static bool HaveOtherLaws(HydraulicOptions before, HydraulicOptions after) =>
        before.FlowUnits != after.FlowUnits
        || before.PressureUnits != after.PressureUnits
        || before.SpecificGravity != after.SpecificGravity
        || before.HeadLoss != after.HeadLoss
        || before.Viscosity != after.Viscosity;

    private static IEnumerable<T> Changed<T>(ImmutableArray<T> before, ImmutableArray<T> after)
        where T : class => after.Where((item, i) => i >= before.Length || !ReferenceEquals(item, before[i]));

    private List<int> Differences<T>(ImmutableArray<T> before, ImmutableArray<T> after, Func<T, bool> mayUseCurve)
        where T : class
    {
        if (ChangesLaws || ChangesCurves)
            return Dependents(before, after, mayUseCurve);
        if (before == after)
            return [];
        var positions = new List<int>(Math.Min(after.Length, ExpectedChanges));
        var old = before.AsSpan();
        var now = after.AsSpan();
        for (int i = 0; i < now.Length; i++)
        {
            if (!ReferenceEquals(old[i], now[i]))
                positions.Add(i);
        }
        return positions;
    }

    private List<int> Dependents<T>(ImmutableArray<T> before, ImmutableArray<T> after, Func<T, bool> mayUseCurve)
        where T : class
    {
        bool IsAffected(int i) => ChangesLaws || !ReferenceEquals(before[i], after[i]) || mayUseCurve(after[i]);
        return [.. Enumerable.Range(0, after.Length).Where(IsAffected)];
    }
}

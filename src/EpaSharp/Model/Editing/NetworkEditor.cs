using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpaSharp.Model;

/// <summary>
/// A network that is open for change. Replacing or adding an element takes constant time, and checks nothing. The immutable
/// <see cref="Network"/> is put together when it is asked for, and shares every unchanged element with the one before.
/// </summary>
internal sealed class NetworkEditor(Network original)
{
    /// <summary>The arrays of multipliers that no snapshot shares, and that may therefore change in place.</summary>
    private readonly HashSet<double[]> unsharedMultipliers = [];

    private int nodeIdVersion;
    private int linkIdVersion;
    private Network snapshot = original;
    private EditedSelection? reportedNodes;
    private EditedSelection? reportedLinks;

    public EditedNodes Nodes { get; } = new(original.Nodes);
    public EditedIdList<Link> Links { get; } = new(original.Links, link => link.Id);
    public EditedIdList<Pattern> Patterns { get; } = new(original.Patterns, pattern => pattern.Id);
    public EditedIdList<Curve> Curves { get; } = new(original.Curves, curve => curve.Id);
    public EditedList<Control> Controls { get; } = new(original.Controls);
    public EditedList<Rule> Rules { get; } = new(original.Rules);

    public ElementUses Uses => field ??= new ElementUses(this);

    public ImmutableArray<string> Title
    {
        get => snapshot.Title;
        set => snapshot = snapshot with { Title = value };
    }

    public HydraulicOptions Options
    {
        get => snapshot.Options;
        set
        {
            snapshot = snapshot with { Options = value };
            Units = snapshot.Units;
        }
    }

    public TimeOptions Times
    {
        get => snapshot.Times;
        set => snapshot = snapshot with { Times = value };
    }

    public QualityOptions Quality
    {
        get => snapshot.Quality;
        set => snapshot = snapshot with { Quality = value };
    }

    public EnergyOptions Energy
    {
        get => snapshot.Energy;
        set => snapshot = snapshot with { Energy = value };
    }

    public ReportOptions Report
    {
        get
        {
            TakeSelections();
            return snapshot.Report;
        }
        set
        {
            TakeSelections();
            snapshot = snapshot with { Report = value };
        }
    }

    /// <summary>Good until <see cref="Report"/> or the snapshot is next used.</summary>
    public EditedSelection ReportedNodes => reportedNodes ??= new EditedSelection(snapshot.Report.Nodes);

    /// <inheritdoc cref="ReportedNodes"/>
    public EditedSelection ReportedLinks => reportedLinks ??= new EditedSelection(snapshot.Report.Links);

    public Units Units { get; private set; } = original.Units;

    public System.Text.Encoding Encoding
    {
        get => snapshot.Encoding;
        set => snapshot = snapshot with { Encoding = value };
    }

    /// <summary>True only if its junctions are the very ones of a network. It answers at once, and so may say false of equal ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasJunctionsOf(Network network) => ReferenceEquals(network, snapshot) && !Nodes.HaveJunctionsChanged;

    /// <summary>Only the first change to a pattern after a snapshot copies it.</summary>
    public void SetMultiplier(int position, int period, double multiplier)
    {
        var pattern = Patterns[position];
        double[] multipliers = ImmutableCollectionsMarshal.AsArray(pattern.Multipliers)!;
        if (!unsharedMultipliers.Contains(multipliers))
        {
            multipliers = [.. multipliers];
            unsharedMultipliers.Add(multipliers);
            Patterns[position] = pattern with
            {
                Multipliers = ImmutableCollectionsMarshal.AsImmutableArray(multipliers),
            };
        }
        multipliers[period] = multiplier;
    }

    /// <summary>The network as it stands. It is the same object until something changes, and then costs a copy of the changed lists.</summary>
    public Network Snapshot()
    {
        TakeSelections();
        if (Nodes.HasChanged)
            snapshot = snapshot.WithOrderedNodes(Nodes.Snapshot(), keepsIds: Nodes.IdVersion == nodeIdVersion);
        if (Links.HasChanged)
            snapshot = snapshot.WithLinks(Links.Snapshot(), keepsIds: Links.IdVersion == linkIdVersion);
        nodeIdVersion = Nodes.IdVersion;
        linkIdVersion = Links.IdVersion;
        unsharedMultipliers.Clear();
        if (Patterns.HasChanged)
            snapshot = snapshot with { Patterns = Patterns.Snapshot() };
        if (Curves.HasChanged)
            snapshot = snapshot with { Curves = Curves.Snapshot() };
        if (Controls.HasChanged)
            snapshot = snapshot with { Controls = Controls.Snapshot() };
        if (Rules.HasChanged)
            snapshot = snapshot with { Rules = Rules.Snapshot() };
        return snapshot;
    }

    private void TakeSelections()
    {
        if (reportedNodes is not null)
            snapshot = snapshot with { Report = snapshot.Report with { Nodes = reportedNodes.Snapshot() } };
        if (reportedLinks is not null)
            snapshot = snapshot with { Report = snapshot.Report with { Links = reportedLinks.Snapshot() } };
        reportedNodes = null;
        reportedLinks = null;
    }
}

using System.Text;
using EpaSharp.Text;

namespace EpaSharp.Model;

/// <summary>
/// Everything in an EPANET model. It is immutable and safe to share between threads; <c>with</c> makes a changed copy.
/// Numbers are as the file has them, in the units that <see cref="HydraulicOptions.FlowUnits"/> implies.
/// </summary>
public sealed record Network
{
    private readonly IdList<Node> nodes = new([], node => node.Id);
    private readonly IdList<Link> links = new([], link => link.Id);
    private readonly IdList<Pattern> patterns = new([], pattern => pattern.Id);
    private readonly IdList<Curve> curves = new([], curve => curve.Id);

    /// <summary>The lines of [TITLE].</summary>
    public ImmutableArray<string> Title
    {
        get;
        init => field = Guard.NoNulls(value, nameof(Title));
    } = [];

    /// <summary>In EPANET's order: junctions are moved ahead of reservoirs and tanks, and the order is otherwise kept.</summary>
    public ImmutableArray<Node> Nodes
    {
        get => nodes.Items;
        init
        {
            Guard.NoNulls(value, nameof(Nodes));
            nodes = nodes.With([
                .. value.Where(node => node is Junction),
                .. value.Where(node => node is not Junction),
            ]);
        }
    }

    /// <summary>Pipes, pumps and valves, in the order of the file and of the results.</summary>
    public ImmutableArray<Link> Links
    {
        get => links.Items;
        init => links = links.With(Guard.NoNulls(value, nameof(Links)));
    }

    /// <summary>Time patterns.</summary>
    public ImmutableArray<Pattern> Patterns
    {
        get => patterns.Items;
        init => patterns = patterns.With(Guard.NoNulls(value, nameof(Patterns)));
    }

    /// <summary>Pump, efficiency, volume and valve curves.</summary>
    public ImmutableArray<Curve> Curves
    {
        get => curves.Items;
        init => curves = curves.With(Guard.NoNulls(value, nameof(Curves)));
    }

    /// <summary>Simple controls, applied in this order.</summary>
    public ImmutableArray<Control> Controls
    {
        get;
        init => field = Guard.NoNulls(value, nameof(Controls));
    } = [];

    /// <summary>Rule-based controls.</summary>
    public ImmutableArray<Rule> Rules
    {
        get;
        init => field = Guard.NoNulls(value, nameof(Rules));
    } = [];

    /// <summary>Units, laws and the solver's limits.</summary>
    public HydraulicOptions Options
    {
        get;
        init => field = Guard.NotNull(value, nameof(Options));
    } = new();

    /// <summary>The duration and the time steps.</summary>
    public TimeOptions Times
    {
        get;
        init => field = Guard.NotNull(value, nameof(Times));
    } = new();

    /// <summary>The water quality analysis.</summary>
    public QualityOptions Quality
    {
        get;
        init => field = Guard.NotNull(value, nameof(Quality));
    } = new();

    /// <summary>The price of pumping.</summary>
    public EnergyOptions Energy
    {
        get;
        init => field = Guard.NotNull(value, nameof(Energy));
    } = new();

    internal ReportOptions Report { get; init; } = new();

    /// <summary>The lines of [LABELS] and [BACKDROP], which only a drawing program reads.</summary>
    internal ImmutableArray<string> Labels { get; init; } = [];

    internal ImmutableArray<string> Backdrop { get; init; } = [];

    internal string? SourcePath { get; init; }

    /// <summary>IDs are written back in the bytes that they came in, so that EPANET's files and ours match.</summary>
    internal Encoding Encoding { get; init; } = TextFile.Utf8NoMark;

    internal Units Units => new(Options);

    private IdList<Node> NodeList
    {
        init => nodes = value;
    }

    private IdList<Link> LinkList
    {
        init => links = value;
    }

    /// <summary>The node with this ID.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public Node GetNode(string id) => Nodes[nodes.Require(id, "node")];

    /// <summary>The link with this ID.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public Link GetLink(string id) => Links[links.Require(id, "link")];

    /// <summary>A copy in which this node replaces the one with its ID, or is added.</summary>
    public Network With(Node node) => this with { Nodes = nodes.Put(Guard.NotNull(node)) };

    /// <summary>A copy in which this link replaces the one with its ID, or is added.</summary>
    public Network With(Link link) => this with { Links = links.Put(Guard.NotNull(link)) };

    /// <summary>The same network with every number converted to these flow units, and to the units that go with them.</summary>
    public Network ConvertTo(FlowUnits units) => new UnitConversion(this, Guard.Defined(units)).Convert();

    /// <summary>The numbers of nodes and links.</summary>
    public override string ToString() =>
        $"{Numbers.Count(Nodes.Length, "node")}, {Numbers.Count(Links.Length, "link")}";

    /// <summary>Whether another version has the very same nodes and links in the same order, whatever their IDs and values.</summary>
    internal bool HasElementsOf(Network other) =>
        Nodes.SequenceEqual(other.Nodes, (mine, theirs) => mine.Identity.Serial == theirs.Identity.Serial)
        && Links.SequenceEqual(other.Links, (mine, theirs) => mine.Identity.Serial == theirs.Identity.Serial);

    /// <summary>A copy with nodes whose junctions come first already.</summary>
    /// <param name="ordered">The nodes.</param>
    /// <param name="keepsIds">Whether each position has the ID that it has here.</param>
    internal Network WithOrderedNodes(ImmutableArray<Node> ordered, bool keepsIds) =>
        this with
        {
            NodeList = keepsIds ? nodes.WithSameIds(ordered) : nodes.With(ordered),
        };

    internal Network WithLinks(ImmutableArray<Link> others, bool keepsIds) =>
        this with
        {
            LinkList = keepsIds ? links.WithSameIds(others) : links.With(others),
        };

    /// <summary>The position in <see cref="Nodes"/>, or -1.</summary>
    internal int NodeIndex(string id) => nodes.IndexOf(id);

    internal int LinkIndex(string id) => links.IndexOf(id);

    internal string UnusedPatternId(string stem) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(number => Invariant($"{stem}{number}"))
            .First(id => PatternIndex(id) < 0);

    internal int PatternIndex(string id) => patterns.IndexOf(id);

    internal int RequireNodeIndex(string id) => nodes.Require(id, "node");

    internal int RequireLinkIndex(string id) => links.Require(id, "link");

    internal Pattern? FindPattern(string? id) => patterns.Find(id);

    internal Curve? FindCurve(string? id) => curves.Find(id);

    internal Node? FindNode(string? id) => nodes.Find(id);

    internal Link? FindLink(string? id) => links.Find(id);
}

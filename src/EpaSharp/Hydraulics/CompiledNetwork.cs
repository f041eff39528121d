using System.Runtime.CompilerServices;
using EpaSharp.Model;
using EpaSharp.Sparse;
using EpaSharp.Validation;

namespace EpaSharp.Hydraulics;

/// <summary>
/// A network as the solver needs it: in feet and seconds, with junctions numbered in elimination order and links beside
/// their rows. Reservoirs and tanks follow the junctions. It serves every thread, unless its one owner revises it.
/// </summary>
internal sealed partial class CompiledNetwork
{
    public CompiledNetwork(Network model)
    {
        (ModelFrom, ModelTo) = NetworkValidator.Require(model);
        Model = model;
        Units = model.Units;
        Viscosity = Units.Viscosity(model.Options.Viscosity);
        Times = new TimeParameters(model.Times);
        NodeCount = model.Nodes.Length;
        LinkCount = model.Links.Length;
        JunctionCount = NodeCount;
        while (JunctionCount > 0 && model.Nodes[JunctionCount - 1] is not Junction)
            JunctionCount--;
        ModelGraph = new Adjacency(NodeCount, ModelFrom, ModelTo);
        Pattern = new CholeskyPattern(JunctionCount, ModelGraph, ModelFrom, ModelTo);

        NodeOf = new int[NodeCount];
        ModelNode = new int[NodeCount];
        Elevation = new double[NodeCount];
        Tanks = new TankShape?[NodeCount - JunctionCount];
        for (int i = 0; i < NodeCount; i++)
            CompileNode(i);

        LinkOf = new int[LinkCount];
        FirstLinkOfRow = new int[NodeCount + 1];
        ModelLink = OrderLinks();
        From = new int[LinkCount];
        To = new int[LinkCount];
        Entry = new int[LinkCount];
        Kind = new LinkKind[LinkCount];
        Length = new double[LinkCount];
        Diameter = new double[LinkCount];
        StartsClosed = new bool[LinkCount];
        Pipes = new PipeCoefficients(LinkCount);
        PumpLaws = new PumpLaw?[LinkCount];
        ValveLaws = new ValveLaw?[LinkCount];
        for (int k = 0; k < LinkCount; k++)
            LinkOf[ModelLink[k]] = k;
        foreach (int link in LinkOf)
            CompileLink(link);
        Graph = new Adjacency(NodeCount, From, To);

        Pumps = LinksWhere(kind => kind == LinkKind.Pump);
        PumpsAndValves = LinksWhere(kind => !kind.IsPipe());
        PressureValves = LinksWhere(LinkKinds.HoldsPressure);
        Devices = LinksWhere(LinkKinds.IsDevice);
        SelfSwitching = LinksWhere(kind => kind is LinkKind.CheckValve or LinkKind.Pump or LinkKind.Fcv);
        CompileControls();
        Demands = new DemandSchedule(this);
    }

    public Network Model { get; private set; }
    public Units Units { get; private set; }
    public TimeParameters Times { get; private set; }

    /// <summary>Kinematic, in ft²/s.</summary>
    public double Viscosity { get; private set; }

    public int JunctionCount { get; }
    public int NodeCount { get; }
    public int LinkCount { get; }

    /// <summary>The graph in the model's own numbering.</summary>
    public int[] ModelFrom { get; }
    public int[] ModelTo { get; }
    public Adjacency ModelGraph { get; }

    /// <summary>From a position in the model to the solver's number, and back.</summary>
    public int[] NodeOf { get; }
    public int[] ModelNode { get; }
    public int[] LinkOf { get; }
    public int[] ModelLink { get; }

    public CholeskyPattern Pattern { get; }
    public Adjacency Graph { get; }
    public double[] Elevation { get; }
    public int[] From { get; }
    public int[] To { get; }

    /// <summary>By node, and one more: the links from it to later nodes are numbered from here to the next node's first.</summary>
    public int[] FirstLinkOfRow { get; }

    /// <summary>Each link's place in the matrix.</summary>
    public int[] Entry { get; }

    public LinkKind[] Kind { get; }
    public double[] Length { get; }
    public double[] Diameter { get; }
    public bool[] StartsClosed { get; }
    public PipeCoefficients Pipes { get; }
    public PumpLaw?[] PumpLaws { get; }
    public ValveLaw?[] ValveLaws { get; }

    /// <summary>By node number less <see cref="JunctionCount"/>; null where the level is fixed.</summary>
    public TankShape?[] Tanks { get; }

    /// <summary>This list of links and the next four are in the model's order.</summary>
    public int[] Pumps { get; }
    public int[] PumpsAndValves { get; }
    public int[] PressureValves { get; }

    /// <summary>Links that can have a law other than friction and minor loss.</summary>
    public int[] Devices { get; }

    /// <summary>Check valves, pumps and flow control valves.</summary>
    public int[] SelfSwitching { get; }

    public SimpleControl[] Controls { get; private set; } = [];

    /// <summary>Those of the controls that watch a junction's pressure.</summary>
    public SimpleControl[] PressureControls { get; private set; } = [];

    public DemandSchedule Demands { get; private set; }

    public Node NodeAt(int node) => Model.Nodes[ModelNode[node]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Link LinkAt(int link) => Model.Links[ModelLink[link]];

    public int Node(string id) => NodeOf[Model.RequireNodeIndex(id)];

    public int Link(string id) => LinkOf[Model.RequireLinkIndex(id)];

    /// <summary>The node at a link's far end, all in the model's numbering.</summary>
    public int OtherModelEnd(int link, int node) => ModelFrom[link] + ModelTo[link] - node;

    public TankShape? TankAt(int node) =>
        node >= JunctionCount && node < NodeCount ? Tanks[node - JunctionCount] : null;

    /// <summary>Of a reservoir or tank, before any pattern.</summary>
    public double InitialHead(int node) =>
        Elevation[node] + (NodeAt(node) is Tank tank ? tank.InitialLevel / Units.Length : 0);

    /// <summary>The node whose head a PRV or PSV holds.</summary>
    public int HeldNode(int valve) => Kind[valve] == LinkKind.Prv ? To[valve] : From[valve];

    /// <summary>C, n, or a height in feet.</summary>
    public double Roughness(double given) => given / Units.Roughness;

    private void CompileNode(int index)
    {
        int node = index < JunctionCount ? Pattern.RowOf[index] : index;
        NodeOf[index] = node;
        ModelNode[node] = index;
        TakeNodeValues(index);
    }

    private void TakeNodeValues(int index)
    {
        Elevation[NodeOf[index]] = Model.Nodes[index].Datum / Units.Length;
        if (Model.Nodes[index] is Tank { Diameter: > 0 } tank)
            Tanks[index - JunctionCount] = new TankShape(tank, Model, Units);
    }

    /// <summary>By their first row, so that sweeps over links move through memory in one direction.</summary>
    private int[] OrderLinks()
    {
        var firstRow = new int[LinkCount];
        for (int k = 0; k < LinkCount; k++)
            firstRow[k] = Math.Min(NodeOf[ModelFrom[k]], NodeOf[ModelTo[k]]);
        int[] start = new int[NodeCount + 1];
        int[] order = new int[LinkCount];
        foreach (int row in firstRow)
            start[row + 1]++;
        for (int row = 0; row < NodeCount; row++)
            start[row + 1] += start[row];
        start.CopyTo(FirstLinkOfRow, 0);
        for (int k = 0; k < LinkCount; k++)
        {
            order[start[firstRow[k]]] = k;
            start[firstRow[k]]++;
        }
        return order;
    }

    private void CompileLink(int k)
    {
        From[k] = NodeOf[ModelFrom[ModelLink[k]]];
        To[k] = NodeOf[ModelTo[ModelLink[k]]];
        Entry[k] = Pattern.EntryOf(From[k], To[k]);
        Kind[k] = LinkKinds.Of(LinkAt(k));
        TakeLinkValues(k);
    }

    private void TakeLinkValues(int k)
    {
        var link = LinkAt(k);
        StartsClosed[k] = link.Status == LinkStatus.Closed;
        switch (link)
        {
            case Pipe pipe:
                TakePipeSize(k, pipe);
                return;
            case Pump pump:
                PumpLaws[k] = new PumpLaw(pump, Model, Units);
                break;
            case Valve valve:
                Diameter[k] = valve.Diameter / Units.Diameter;
                ValveLaws[k] = new ValveLaw(valve, Model, Units);
                break;
        }
        Pipes.SetFriction(
            k,
            Model.Options.HeadLoss,
            length: 0,
            Diameter[k] > 0 ? Diameter[k] : 1,
            roughness: 0,
            Viscosity
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakePipeSize(int k, Pipe pipe)
    {
        double length = pipe.Length / Units.Length;
        double diameter = pipe.Diameter / Units.Diameter;
        Length.At(k) = length;
        Diameter.At(k) = diameter;
        Pipes.Minor.At(k) = pipe.MinorLoss == 0 ? 0 : PipeCoefficients.MinorLoss(pipe.MinorLoss, diameter);
        Pipes.SetFriction(k, Model.Options.HeadLoss, length, diameter, Roughness(pipe.Roughness), Viscosity);
    }

    private void CompileControls()
    {
        var enabled = Model.Controls.Where(control => control.CanAct);
        Controls = [.. enabled.Select(control => new SimpleControl(control, this))];
        PressureControls = Array.FindAll(Controls, control => control.WatchesPressure);
    }

    private int[] LinksWhere(Func<LinkKind, bool> isWanted)
    {
        var links = new List<int>();
        foreach (int link in LinkOf)
        {
            if (Kind[link] != LinkKind.Pipe && isWanted(Kind[link]))
                links.Add(link);
        }
        return [.. links];
    }
}

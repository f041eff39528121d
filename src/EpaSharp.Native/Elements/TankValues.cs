using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Elements;

/// <summary>The properties of tanks, by their codes. <see cref="TankSizes"/> changes their dimensions.</summary>
internal static class TankValues
{
    /// <summary>In the order of EN_MixingModel.</summary>
    private static readonly TankMixing[] Mixings =
    [
        TankMixing.Complete,
        TankMixing.TwoCompartment,
        TankMixing.FirstInFirstOut,
        TankMixing.LastInFirstOut,
    ];

    public static bool Has(NodeProperty property) =>
        property
            is NodeProperty.TankLevel
                or NodeProperty.InitialVolume
                or NodeProperty.MixModel
                or NodeProperty.MixZoneVolume
                or NodeProperty.TankDiameter
                or NodeProperty.MinVolume
                or NodeProperty.VolumeCurve
                or NodeProperty.MinLevel
                or NodeProperty.MaxLevel
                or NodeProperty.MixFraction
                or NodeProperty.TankBulkCoefficient
                or NodeProperty.MaxVolume
                or NodeProperty.CanOverflow;

    public static double Get(NetworkEditor editor, Node node, NodeProperty property)
    {
        if (node is Tank tank)
            return Get(editor, tank, property);
        if (property == NodeProperty.MixFraction)
            return 1;
        bool hasGlobalRate = node is Reservoir && !NewElements.IsAdded(node);
        return property == NodeProperty.TankBulkCoefficient && hasGlobalRate ? editor.Quality.BulkCoefficient : 0;
    }

    public static Node With(Project project, Node node, NodeProperty property, double value)
    {
        var sizes = new TankSizes(project.Editor);
        switch (property)
        {
            case NodeProperty.TankLevel when node is Reservoir reservoir:
                return reservoir with { Head = value };
            case NodeProperty.TankLevel when node is Tank { Diameter: 0 } tank:
                return AsReservoir(tank, value);
            case NodeProperty.TankLevel:
                return TankSizes.WithLevel(RequireTank(node), value);
            case NodeProperty.TankDiameter:
                Arguments.Positive(value, EpanetError.IllegalNodeValue);
                return sizes.WithDiameter(RequireTank(node), value);
            case NodeProperty.MinVolume:
                Arguments.NotNegative(value, EpanetError.IllegalNodeValue);
                return sizes.WithMinVolume(RequireTank(node), value);
            case NodeProperty.VolumeCurve:
                string curve = project.CurveOrPatternError(Arguments.Whole(value))
                    ?? throw new ToolkitException(EpanetError.UndefinedPattern, "set a diameter to drop the curve.");
                return sizes.WithCurve(RequireTank(node), curve);
            case NodeProperty.MinLevel:
                Arguments.NotNegative(value, EpanetError.IllegalNodeValue);
                return sizes.WithMinLevel(RequireTank(node), value);
            case NodeProperty.MaxLevel:
                Arguments.Positive(value, EpanetError.IllegalNodeValue);
                return sizes.WithMaxLevel(RequireTank(node), value);
            case NodeProperty.CanOverflow:
                return RequireTank(node) with { CanOverflow = value != 0 };
            case NodeProperty.MixModel or NodeProperty.MixFraction or NodeProperty.TankBulkCoefficient:
                return WithContents(node, property, value);
            default:
                throw new ToolkitException(EpanetError.IllegalParameter);
        }
    }

    /// <summary>Sets every dimension at once. The present level stays until the hydraulics start again.</summary>
    /// <param name="project">The project.</param>
    /// <param name="index">The tank's index.</param>
    /// <param name="given">Holds the dimensions and the volume curve.</param>
    public static void SetData(Project project, int index, Tank given)
    {
        var editor = project.Editor;
        int position = Project.Position(index, editor.Nodes.Count, EpanetError.NotATank);
        var tank = new TankSizes(editor).WithSizesOf(RequireTank(editor.Nodes[position]), given);
        // With no diameter it becomes another kind of node.
        if (tank.Diameter == 0)
            project.RequireClosedSolvers();
        NodeValues.Replace(project, position, tank);
    }

    public static Reservoir AsReservoir(Tank tank, double head) =>
        new(tank.Id, head)
        {
            Position = tank.Position,
            InitialQuality = tank.InitialQuality,
            Source = tank.Source,
            Tag = tank.Tag,
            Comment = tank.Comment,
            Line = tank.Line,
            Identity = tank.Identity,
        };

    private static double Get(NetworkEditor editor, Tank tank, NodeProperty property)
    {
        var sizes = new TankSizes(editor);
        return property switch
        {
            NodeProperty.TankLevel => tank.InitialLevel,
            NodeProperty.MinLevel => tank.MinLevel,
            NodeProperty.MaxLevel => tank.MaxLevel,
            NodeProperty.TankDiameter => sizes.MeanDiameter(tank),
            NodeProperty.InitialVolume => sizes.VolumeAt(tank, tank.InitialLevel),
            NodeProperty.MinVolume => sizes.VolumeAt(tank, tank.MinLevel),
            NodeProperty.MaxVolume => sizes.VolumeAt(tank, tank.MaxLevel),
            NodeProperty.MixZoneVolume => tank.MixingFraction * sizes.VolumeAt(tank, tank.MaxLevel),
            NodeProperty.VolumeCurve => editor.CurveIndex(tank.VolumeCurve),
            NodeProperty.MixModel => tank.Diameter > 0 ? Array.IndexOf(Mixings, tank.Mixing) : 0,
            NodeProperty.MixFraction => tank.Diameter > 0 ? tank.MixingFraction : 1,
            NodeProperty.TankBulkCoefficient => tank.BulkCoefficient ?? editor.Quality.BulkCoefficient,
            _ => tank is { CanOverflow: true, Diameter: > 0 } ? 1 : 0,
        };
    }

    /// <summary>A reservoir accepts these, and ignores them.</summary>
    private static Node WithContents(Node node, NodeProperty property, double value)
    {
        if (node is Junction)
            throw NotATank(node);
        var tank = node is Tank { Diameter: > 0 } storing ? storing : null;
        switch (property)
        {
            case NodeProperty.MixModel:
                var mixing = Arguments.Decode(Mixings, Arguments.Whole(value));
                return tank is null ? node : tank with { Mixing = mixing };
            case NodeProperty.MixFraction:
                if (value is < 0 or > 1)
                    throw new ToolkitException(EpanetError.IllegalNodeValue, "a mixing fraction is from 0 to 1.");
                return tank is null ? node : tank with { MixingFraction = value };
            default:
                return tank is null ? node : tank with { BulkCoefficient = value };
        }
    }

    private static Tank RequireTank(Node node) => node is Tank { Diameter: > 0 } tank ? tank : throw NotATank(node);

    private static ToolkitException NotATank(Node node) =>
        new(EpanetError.NotATank, $"node {node.Id} is no tank whose level can change.");
}

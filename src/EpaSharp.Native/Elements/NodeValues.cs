using System.Runtime.CompilerServices;
using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Native.Runs;
using EpaSharp.Validation;

namespace EpaSharp.Native.Elements;

/// <summary>A node's properties by their codes. One that its kind lacks mostly reads as 0, and setting it does nothing.</summary>
internal static class NodeValues
{
    /// <summary>In the order of EN_SourceType.</summary>
    private static readonly SourceType[] SourceTypes =
    [
        SourceType.Concentration,
        SourceType.Mass,
        SourceType.Setpoint,
        SourceType.FlowPaced,
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Get(Project project, int index, NodeProperty property)
    {
        // Optimizers read pressures by the million, so that comes before the other cases.
        if (property == NodeProperty.Pressure && NodeResults.TryGetSolvedPressure(project, index - 1, out double feet))
            return feet * project.Editor.Units.Pressure;
        return GetAny(project, index, property);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double GetAny(Project project, int index, NodeProperty property)
    {
        int position = project.NodePosition(index);
        var editor = project.Editor;
        var node = editor.Nodes[position];
        return property switch
        {
            NodeProperty.Elevation => node.Datum,
            NodeProperty.BaseDemand => Demands.Of(node) is [var first, ..] ? first.BaseFlow : 0,
            NodeProperty.Pattern => editor.PatternIndex(PatternOf(node)),
            NodeProperty.Emitter => node is Junction junction ? junction.EmitterCoefficient : 0,
            NodeProperty.InitialQuality => node.InitialQuality,
            NodeProperty.SourceQuality => SourceOf(node).Strength,
            NodeProperty.SourcePattern => editor.PatternIndex(SourceOf(node).Pattern),
            NodeProperty.SourceType => Array.IndexOf(SourceTypes, SourceOf(node).Type),
            NodeProperty.SourceMass when node.Source is null => throw NoSource(node),
            NodeProperty.InControl => editor.Uses.IsInControlOrRule(ElementName.OfNode(node.Id)) ? 1 : 0,
            _ when TankValues.Has(property) => TankValues.Get(editor, node, property),
            _ => NodeResults.Get(project, position, property),
        };
    }

    public static void Set(Project project, int index, NodeProperty property, double value)
    {
        int position = project.NodePosition(index);
        var node = project.Editor.Nodes[position];
        Arguments.RequireFinite(value);
        if (property is NodeProperty.SourceQuality or NodeProperty.SourcePattern or NodeProperty.SourceType)
        {
            SetSource(project, position, property, value);
            return;
        }
        var changed = property switch
        {
            NodeProperty.Elevation => WithElevation(node, value),
            NodeProperty.BaseDemand => WithBaseDemand(node, value),
            NodeProperty.Pattern => WithPattern(node, project.PatternIdOrNone(Arguments.Whole(value))),
            NodeProperty.Emitter => WithEmitter(node, value),
            NodeProperty.InitialQuality => node with { InitialQuality = NotNegative(value) },
            _ => TankValues.With(project, node, property, value),
        };
        Replace(project, position, changed);
        if (property == NodeProperty.TankLevel)
            PresentState.TakeInitialLevel(project, position);
    }

    /// <summary>EPANET keeps a simple control's threshold as a head, so it does not rise with its node.</summary>
    public static void Replace(Project project, int position, Node changed)
    {
        var editor = project.Editor;
        var node = editor.Nodes[position];
        if (ReferenceEquals(node, changed))
            return;
        editor.Nodes[position] = changed;
        double rise = changed.Datum - node.Datum;
        if (rise == 0)
            return;
        double shift = node is Junction ? rise / editor.Units.Length * editor.Units.Pressure : rise;
        foreach (int k in editor.Uses.ControlsOn(ElementName.OfNode(node.Id)))
        {
            var control = (LevelControl)editor.Controls[k];
            editor.Controls[k] = control with { Threshold = control.Threshold - shift };
        }
    }

    private static string? PatternOf(Node node) =>
        node switch
        {
            Junction { Demands: [var first, ..] } => first.Pattern,
            Reservoir reservoir => reservoir.HeadPattern,
            _ => null,
        };

    private static QualitySource SourceOf(Node node) => node.Source ?? throw NoSource(node);

    private static ToolkitException NoSource(Node node) =>
        new(EpanetError.NoQualitySource, $"node {node.Id} has no source.");

    private static Node WithElevation(Node node, double elevation) =>
        node switch
        {
            Junction junction => junction with { Elevation = elevation },
            Tank tank => tank with { Elevation = elevation },
            _ => (Reservoir)node with { Head = elevation },
        };

    private static Node WithBaseDemand(Node node, double baseFlow)
    {
        var demands = Demands.Of(node);
        if (demands.IsEmpty)
            return node;
        return (Junction)node with { Demands = demands.SetItem(0, demands[0] with { BaseFlow = baseFlow }) };
    }

    private static Node WithPattern(Node node, string? pattern)
    {
        var demands = Demands.Of(node);
        return node switch
        {
            Junction junction when !demands.IsEmpty => junction with
            {
                Demands = demands.SetItem(0, demands[0] with { Pattern = pattern }),
            },
            Reservoir reservoir => reservoir with { HeadPattern = pattern },
            // The pattern multiplies the elevation, and the level no longer counts.
            Tank { Diameter: 0 } tank when pattern is not null => TankValues.AsReservoir(tank, tank.Elevation) with
            {
                HeadPattern = pattern,
            },
            _ => node,
        };
    }

    private static Node WithEmitter(Node node, double coefficient) =>
        node is Junction junction ? junction with { EmitterCoefficient = NotNegative(coefficient) } : node;

    private static void SetSource(Project project, int position, NodeProperty property, double value)
    {
        NotNegative(value);
        var nodes = project.Editor.Nodes;
        var source = nodes[position].Source ?? new QualitySource(SourceType.Concentration, Strength: 0);
        // As in EPANET, the node gains an idle source even if the pattern or type is then refused.
        nodes[position] = nodes[position] with { Source = source };
        source = property switch
        {
            NodeProperty.SourceQuality => source with { Strength = value },
            NodeProperty.SourcePattern => source with { Pattern = project.PatternIdOrNone(Arguments.Whole(value)) },
            _ => source with { Type = Arguments.Decode(SourceTypes, Arguments.Whole(value)) },
        };
        nodes[position] = nodes[position] with { Source = source };
    }

    private static double NotNegative(double value) => Arguments.NotNegative(value, EpanetError.IllegalNodeValue);
}

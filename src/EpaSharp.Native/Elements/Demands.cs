using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Elements;

/// <summary>A junction's demand categories, which the toolkit counts from 1.</summary>
internal static class Demands
{
    private static readonly ImmutableArray<Demand> OneOfZero = [new Demand(0)];

    /// <summary>As EPANET lists them.</summary>
    public static ImmutableArray<Demand> Of(Node node) =>
        node switch
        {
            Junction { Demands.IsEmpty: true, HasLostDefaultDemand: false } => OneOfZero,
            Junction junction => junction.Demands,
            _ => [],
        };

    public static int Count(Project project, int node) => Of(NodeList.At(project, node)).Length;

    public static Demand Get(Project project, int node, int demand)
    {
        var demands = Of(NodeList.At(project, node));
        return demands[Project.Position(demand, demands.Length, EpanetError.UndefinedDemand)];
    }

    public static int GetPattern(Project project, int node, int demand) =>
        project.Editor.PatternIndex(Get(project, node, demand).Pattern);

    public static string GetName(Project project, int node, int demand)
    {
        JunctionPosition(project, node);
        return NameOf(project, Get(project, node, demand));
    }

    /// <summary>The first with this name. No demand has a null one.</summary>
    public static int IndexOf(Project project, int node, string? name)
    {
        var demands = Of(NodeList.At(project, node));
        for (int place = 0; place < demands.Length; place++)
        {
            if (NameOf(project, demands[place]) == name)
                return place + 1;
        }
        throw new ToolkitException(EpanetError.UndefinedDemand);
    }

    public static void Add(Project project, int node, double baseFlow, string pattern, string name)
    {
        int position = project.NodePosition(node);
        var demand = new Demand(baseFlow, PatternOrNone(project, pattern), Category(project, name));
        Arguments.RequireFinite(baseFlow);
        if (project.Editor.Nodes[position] is Junction junction)
            project.Editor.Nodes[position] = junction with { Demands = Of(junction).Add(demand) };
    }

    public static void Delete(Project project, int node, int demand)
    {
        int position = project.NodePosition(node);
        if (project.Editor.Nodes[position] is not Junction junction)
            return;
        var demands = Of(junction);
        int place = Project.Position(demand, demands.Length, EpanetError.UndefinedDemand);
        project.Editor.Nodes[position] = junction with
        {
            Demands = demands.RemoveAt(place),
            HasLostDefaultDemand = true,
        };
    }

    public static void SetBaseFlow(Project project, int node, int demand, double baseFlow)
    {
        var old = Get(project, node, demand);
        Arguments.RequireFinite(baseFlow);
        Replace(project, node, demand, old with { BaseFlow = baseFlow });
    }

    public static void SetPattern(Project project, int node, int demand, int pattern)
    {
        project.NodePosition(node);
        string? id = project.PatternIdOrNone(pattern);
        Replace(project, node, demand, Get(project, node, demand) with { Pattern = id });
    }

    public static void SetName(Project project, int node, int demand, string name)
    {
        JunctionPosition(project, node);
        Replace(project, node, demand, Get(project, node, demand) with { Category = Category(project, name) });
    }

    /// <summary>Sets the elevation and the first demand, which is added if there is none.</summary>
    public static void SetJunctionData(Project project, int node, double elevation, double baseFlow, string pattern)
    {
        int position = JunctionPosition(project, node);
        string? patternId = PatternOrNone(project, pattern);
        Arguments.RequireFinite(elevation, baseFlow);
        var junction = (Junction)project.Editor.Nodes[position];
        var demands = junction.Demands.IsEmpty ? OneOfZero : junction.Demands;
        demands = demands.SetItem(0, demands[0] with { BaseFlow = baseFlow, Pattern = patternId });
        NodeValues.Replace(project, position, junction with { Elevation = elevation, Demands = demands });
    }

    private static void Replace(Project project, int node, int demand, Demand changed)
    {
        int position = project.NodePosition(node);
        var junction = (Junction)project.Editor.Nodes[position];
        project.Editor.Nodes[position] = junction with { Demands = Of(junction).SetItem(demand - 1, changed) };
    }

    private static int JunctionPosition(Project project, int node) =>
        Project.Position(node, project.Editor.Nodes.JunctionCount, EpanetError.UndefinedNode);

    /// <summary>A file may give a longer name than the toolkit can.</summary>
    private static string NameOf(Project project, Demand demand) => Category(project, demand.Category) ?? "";

    private static string? Category(Project project, string? name) =>
        project.ShortenedOrNone(name, ElementChecks.MaxIdBytes);

    private static string? PatternOrNone(Project project, string id)
    {
        if (id.Length == 0)
            return null;
        return project.Editor.Patterns.Find(id)?.Id
            ?? throw new ToolkitException(EpanetError.UndefinedPattern, $"there is no pattern \"{id}\".");
    }
}

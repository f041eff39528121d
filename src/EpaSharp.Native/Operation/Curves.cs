using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Operation;

/// <summary>Curves. Their types have the numbers of <see cref="CurveUse"/>.</summary>
internal static class Curves
{
    public static Curve At(Project project, int index) => project.Editor.Curves[project.CurvePosition(index)];

    public static int IndexOf(Project project, string id)
    {
        int index = project.Editor.CurveIndex(id);
        return index > 0 ? index : throw new ToolkitException(EpanetError.UndefinedCurve);
    }

    public static void Add(Project project, string id)
    {
        Ids.RequireUnused(id, project.Editor.CurveIndex(id));
        project.RequireLegal(id);
        project.Editor.Curves.Add(new Curve(id, [(1, 1)]));
    }

    public static void Delete(Project project, int index)
    {
        project.RequireClosedSolvers();
        project.Editor.RemoveCurve(PositionToEdit(project, index));
    }

    public static void Rename(Project project, int index, string id)
    {
        int position = PositionToEdit(project, index);
        project.RequireLegal(id);
        int namesake = project.Editor.CurveIndex(id);
        if (namesake == index)
            return;
        Ids.RequireUnused(id, namesake);
        project.Editor.RenameCurve(position, id);
    }

    /// <summary>The declared type, or else that of its use. EPANET marks a pump's curve only when it first opens the hydraulics.</summary>
    public static int TypeOf(Project project, int index)
    {
        var curve = At(project, index);
        if (curve.DeclaredUse is { } declared)
            return (int)declared;
        bool knowsPumps = project.Session.Run is not null;
        var uses = project.Editor.CurveUses().Where(each => each.Curve == curve.Id).Select(each => each.Use);
        return (int)uses.FirstOrDefault(use => use != CurveUse.Pump || knowsPumps, CurveUse.Generic);
    }

    public static void SetType(Project project, int index, int type)
    {
        var curve = At(project, index);
        Arguments.RequireDefined((CurveUse)type);
        project.Editor.Curves.Put(curve with { DeclaredUse = (CurveUse)type });
    }

    /// <summary>Gives each curve that is in use the type of that use.</summary>
    public static void DeclareUses(NetworkEditor editor)
    {
        foreach (var (id, use) in editor.CurveUses())
        {
            if (editor.Curves.Find(id) is { } curve)
                editor.Curves.Put(curve with { DeclaredUse = use });
        }
    }

    public static (double X, double Y) Point(Project project, int index, int point)
    {
        var points = At(project, index).Points;
        return points[Project.Position(point, points.Length, EpanetError.IllegalParameter)];
    }

    /// <summary>Any point beyond the last is added after it.</summary>
    public static void SetPoint(Project project, int index, int point, double x, double y)
    {
        var curve = At(project, index);
        if (point < 1)
            throw new ToolkitException(EpanetError.IllegalParameter);
        var points = curve.Points;
        var changed = point > points.Length ? points.Add((x, y)) : points.SetItem(point - 1, (x, y));
        Replace(project, curve, changed);
    }

    /// <summary>An array is null if the caller gave none.</summary>
    public static void SetPoints(Project project, int index, double[]? xValues, double[]? yValues)
    {
        var curve = At(project, index);
        if (xValues is null || yValues is null)
            throw NoArray();
        if (xValues.Length == 0)
            throw new ToolkitException(EpanetError.IllegalNumber, "a curve needs at least one point.");
        Replace(project, curve, [.. xValues.Zip(yValues)]);
    }

    public static ToolkitException NoArray() => new(EpanetError.UndefinedCurve, "an array for the points is null.");

    private static void Replace(Project project, Curve curve, ImmutableArray<(double X, double Y)> points)
    {
        double lastX = double.NegativeInfinity;
        foreach (var (x, y) in points)
        {
            Arguments.Finite(y);
            if (Arguments.Finite(x) <= lastX)
                throw new ToolkitException(
                    EpanetError.CurveNotIncreasing,
                    Invariant($"in curve {curve.Id}, {x} would follow {lastX}.")
                );
            lastX = x;
        }
        project.Editor.Curves.Put(curve with { Points = points, Lines = [] });
    }

    /// <summary>When deleting and renaming, EPANET answers an unknown curve with the code of an unknown pattern.</summary>
    private static int PositionToEdit(Project project, int index) =>
        Project.Position(index, project.Editor.Curves.Count, EpanetError.UndefinedPattern);
}

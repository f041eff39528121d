using EpaSharp.Model;
using EpaSharp.Validation;

namespace EpaSharp.Native.Projects;

/// <summary>Between the model's IDs and the toolkit's indices, in which 0 stands for none.</summary>
internal static class Ids
{
    public static int NodeIndex(this NetworkEditor editor, string? id) => id is null ? 0 : editor.Nodes.IndexOf(id) + 1;

    public static int LinkIndex(this NetworkEditor editor, string? id) => id is null ? 0 : editor.Links.IndexOf(id) + 1;

    public static int PatternIndex(this NetworkEditor editor, string? id) =>
        id is null ? 0 : editor.Patterns.IndexOf(id) + 1;

    public static int CurveIndex(this NetworkEditor editor, string? id) =>
        id is null ? 0 : editor.Curves.IndexOf(id) + 1;

    public static string? PatternIdOrNone(this Project project, int index) =>
        index == 0 ? null : project.Editor.Patterns[project.PatternPosition(index)].Id;

    public static string? CurveIdOrNone(this Project project, int index) =>
        index == 0 ? null : project.Editor.Curves[project.CurvePosition(index)].Id;

    /// <summary>For the properties whose unknown curve EPANET reports as an unknown pattern.</summary>
    public static string? CurveOrPatternError(this Project project, int index) =>
        index >= 0 && index <= project.Editor.Curves.Count
            ? project.CurveIdOrNone(index)
            : throw new ToolkitException(EpanetError.UndefinedPattern, Invariant($"there is no curve {index}."));

    /// <param name="id">That of a new or renamed item.</param>
    /// <param name="namesake">The index of the item that has it, or 0.</param>
    public static void RequireUnused(string id, int namesake)
    {
        if (namesake > 0)
            throw new ToolkitException(EpanetError.DuplicateId, $"the ID \"{id}\" is in use.");
    }

    /// <summary>For the ID of a new or renamed element. The toolkit allows no space in one, though a file may quote it.</summary>
    public static void RequireLegal(this Project project, string id)
    {
        bool fits = project.Encoding.GetByteCount(id) <= ElementChecks.MaxIdBytes;
        if (!fits || !ElementChecks.CanBeWritten(id) || id.Contains(' ') || id[0] == '[')
            throw new ToolkitException(EpanetError.IllegalId);
    }
}

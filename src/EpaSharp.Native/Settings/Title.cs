using EpaSharp.Native.Projects;

namespace EpaSharp.Native.Settings;

/// <summary>The three lines of a title that the toolkit knows.</summary>
internal static class Title
{
    public static string Line(Project project, int position) => project.Editor.Title.ElementAtOrDefault(position) ?? "";

    /// <summary>Replaces the whole title. Empty lines at its end are dropped.</summary>
    public static void Set(Project project, string[] lines)
    {
        int count = Array.FindLastIndex(lines, line => line.Length > 0) + 1;
        project.Editor.Title = [.. lines[..count]];
    }
}

using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Elements;

/// <summary>EN_CountType.</summary>
internal enum Counted
{
    Nodes,
    TanksAndReservoirs,
    Links,
    Patterns,
    Curves,
    Controls,
    Rules,
}

internal static class Counts
{
    public static int Get(Project project, Counted kind)
    {
        var editor = project.Editor;
        return kind switch
        {
            Counted.Nodes => editor.Nodes.Count,
            Counted.TanksAndReservoirs => editor.Nodes.Count - editor.Nodes.JunctionCount,
            Counted.Links => editor.Links.Count,
            Counted.Patterns => editor.Patterns.Count,
            Counted.Curves => editor.Curves.Count,
            Counted.Controls => editor.Controls.Count,
            Counted.Rules => editor.Rules.Count,
            _ => throw new ToolkitException(EpanetError.IllegalParameter),
        };
    }
}

using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Settings;

/// <summary>What the quality analysis follows. Its types have the numbers of <see cref="QualityMode"/>.</summary>
internal static class QualityType
{
    /// <summary>0 unless a node is traced.</summary>
    public static int TraceNodeOf(NetworkEditor editor) =>
        editor.Quality.Mode == QualityMode.Trace ? editor.NodeIndex(editor.Quality.TraceNode) : 0;

    public static (string Name, string Units) LabelsOf(QualityOptions quality) =>
        quality.Mode switch
        {
            QualityMode.Chemical => (quality.ChemicalName, quality.ChemicalUnits),
            QualityMode.Age => ("AGE", "hrs"),
            QualityMode.Trace => ("TRACE", "% from"),
            _ => ("", ""),
        };

    /// <summary>Initial qualities, the tolerance and the limiting concentration keep their numbers.</summary>
    public static void Set(Project project, int type, string chemical, string units, string traceNode)
    {
        var editor = project.Editor;
        if (project.IsQualityOpen)
            throw new ToolkitException(EpanetError.SolverIsOpen);
        var mode = (QualityMode)type;
        Arguments.RequireDefined(mode);
        if (mode == QualityMode.Trace && editor.NodeIndex(traceNode) == 0)
            throw new ToolkitException(EpanetError.UndefinedTraceNode, $"there is no node \"{traceNode}\".");
        var quality = editor.Quality with { Mode = mode, TraceNode = mode == QualityMode.Trace ? traceNode : null };
        editor.Quality =
            mode == QualityMode.Chemical ? quality with { ChemicalName = chemical, ChemicalUnits = units } : quality;
    }
}

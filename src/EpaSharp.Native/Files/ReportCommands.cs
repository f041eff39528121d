using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Files;

/// <summary>What a caller can write into a project's report, and say about its content.</summary>
internal static class ReportCommands
{
    /// <summary>EPANET's limit on a line of a model, in bytes.</summary>
    private const int MaxLineBytes = 1023;

    public static void WriteLine(Project project, string line)
    {
        project.Report.Follow(project.Editor.Report, project.Editor.Title);
        project.Report.Pages.Line(line);
        project.Report.RequireWritten();
    }

    /// <summary>It also works after a model has been refused, which is when a report is most wanted.</summary>
    public static void Copy(Project project, string path)
    {
        var report = project.Report;
        if (!report.IsOpen)
            return;
        project.RequireNotInput(path);
        if (report.Path is not null && PendingFile.AreSame(report.Path, path))
            throw new ToolkitException(EpanetError.SameFileNames, $"{path} is the report itself.");
        void Write()
        {
            using var copy = new PendingFile(path);
            report.CopyTo(copy.Stream);
            copy.Commit();
        }
        OutputPaths.Write(path, EpanetError.CannotOpenReport, Write);
    }

    public static void Clear(Project project)
    {
        if (project.Report.IsOpen)
            project.Report.Clear();
    }

    public static void Reset(Project project) => Take(project, new ReportOptions());

    /// <summary>Takes one line of [REPORT].</summary>
    public static void Set(Project project, string line)
    {
        var network = project.Session.Network;
        if (project.Encoding.GetByteCount(line) > MaxLineBytes)
            throw new ToolkitException(
                EpanetError.IllegalFormat,
                Invariant($"the line is longer than {MaxLineBytes} bytes.")
            );
        try
        {
            Take(project, ReportSection.Apply(line, network));
        }
        catch (InputException error)
        {
            throw new ToolkitException(EpanetError.IllegalFormat, error.Problems[0].Message);
        }
    }

    /// <summary>EPANET accepts it with no model open, and forgets it when one is opened.</summary>
    public static void SetStatus(Project project, int level)
    {
        var status = (StatusReport)level;
        if (!Enum.IsDefined(status))
            throw new ToolkitException(
                EpanetError.IllegalParameter,
                Invariant($"the level of the status report is {level}, and must be 0, 1 or 2.")
            );
        if (project.IsOpen)
            Take(project, project.Editor.Report with { Status = status });
    }

    private static void Take(Project project, ReportOptions options)
    {
        if (options != project.Editor.Report)
            project.Editor.Report = options;
        project.Report.Follow(options, project.Editor.Title);
    }
}

using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Results;

/// <summary>The FILE of a model's [REPORT]. A line in a model may replace an older report, but must cost the user no other file.</summary>
/// <param name="Path">Null if the tables belong in the main report.</param>
/// <param name="Warning">Why they do so although the model names another file; otherwise null.</param>
internal readonly record struct SeparateReport(string? Path, string? Warning)
{
    public static SeparateReport Of(Network model, string? reportPath, string? resultsPath)
    {
        string? path = model.Report.File;
        if (string.IsNullOrEmpty(path))
            return new SeparateReport(Path: null, Warning: null);
        try
        {
            if (reportPath is not null && PendingFile.AreSame(reportPath, path))
                return new SeparateReport(Path: null, Warning: null);
            string? objection = ObjectionTo(path, model.SourcePath, model.Options.HydraulicsFile?.Path, resultsPath);
            return objection is null ? new SeparateReport(path, Warning: null) : Refused(path, objection);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return Refused(path, error.Message);
        }
    }

    private static SeparateReport Refused(string path, string objection) =>
        new(Path: null, $"the tables go into the main report, and not into the model's FILE \"{path}\": {objection}");

    private static string? ObjectionTo(string path, params string?[] otherFiles)
    {
        if (path.EndsWith(".inp", StringComparison.OrdinalIgnoreCase))
            return "this is the name of a model.";
        if (Array.Exists(otherFiles, other => other is not null && PendingFile.AreSame(other, path)))
            return "this is another file of this run.";
        return NamedOutput.ObjectionTo(path, "report", ReportPages.StartsAsOne);
    }
}

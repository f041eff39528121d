using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Pages;

namespace EpaSharp.Files.Checking;

/// <summary>Reads a study as far as its errors allow, and writes and prints what was read.</summary>
internal static class StudyCheckJob
{
    /// <summary>It is not the study's own, so that a study file's key for its results is never taken for it.</summary>
    public static readonly Setting Out = new(
        "out",
        "DIR",
        "The folder for the page of a study's inputs (default: NAME-check, after the input's name)."
    );

    /// <summary>All those of quake and restore but for where they run, so that either's line can be checked as it is.</summary>
    public static Setting[] Settings =>
        [Out, .. StudyKeys.OfQuake.Union(RestorationKeys.OfRestore).Except(StudyKeys.OfRunning)];

    public static (CheckResult Result, JobStatus Status) Run(SettingValues flags, JobLog log)
    {
        string path = flags.Has(Out)
            ? flags.RequiredPath(Out)
            : $"{Path.GetFileNameWithoutExtension(flags.Operands[0])}-check";
        var reading = new StudyReading(flags, log);
        var summary = CheckSummary.Of(reading);
        bool hasPage = reading.Map is not null;
        // The page of an earlier check must not pass for this one's.
        if (hasPage || File.Exists(Path.Combine(path, PageWriter.FileName)))
        {
            using var folder = new ResultFolder(log, path, CheckReport.FileNames, reading.Paths);
            if (hasPage)
                new CheckReport(reading).Write(folder);
            folder.WriteSummary(summary);
        }
        log.SayJson(() => summary);
        new CheckDigest(reading).Print(hasPage ? Path.Combine(path, PageWriter.FileName) : null);
        return (new CheckResult(reading.Network, [.. log.Problems]), reading.Status);
    }
}

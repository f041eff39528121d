using EpaSharp.Cli.Arguments;
using EpaSharp.Cli.Maps;
using EpaSharp.Cli.Reports;
using EpaSharp.Cli.Study;
using EpaSharp.Cli.Tables;
using EpaSharp.Cli.Terminal;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Cli.Commands;

internal static class QuakeCommand
{
    public static Command Definition => new(
        "quake", "Find by Monte Carlo who still has water after an earthquake.", "quake town.inp --repair-rate 0.3 --out results",
        [StudyInput.Operand], StudyFlags.All, Run);

    private static int Run(Settings given, Screen screen)
    {
        var input = new StudyInput(given, screen);
        string path = input.Given.RequiredPath(StudyFlags.Out);
        var study = new QuakeStudy(input.Network, input.Settings);
        var map = new NetworkMap(input.Network, input.Settings.Earthquake.Projection);
        var folder = new ResultFolder(path, [.. QuakeTables.FileNames, .. QuakeReport.FileNames], input.Files.Paths);
        foreach (string warning in study.Warnings) screen.Warn(warning);

        var (tally, progress) = (study.NewTally(), new ProgressLine(screen));
        study.Extend(tally, _ => Show(progress, study, tally), CancellationToken.None);
        var result = study.Summarize(tally);
        var summary = QuakeSummary.Of(input, study, result);
        var tables = new QuakeTables(folder, study, result);
        tables.Write(input.Given.Switch(StudyFlags.KeepDamage));
        new QuakeReport(study, result, tables, map).Write(folder, summary);
        // The summary goes last, so that a folder which has it is whole.
        folder.WriteJson(ResultFolder.SummaryName, summary);

        foreach (string warning in result.Warnings.Skip(study.Warnings.Length)) screen.Warn(warning);
        QuakeDigest.Print(screen, study, result, progress.Elapsed, path);
        screen.SayJson(() => summary);
        return result.Cases.Any(each => each.Failed == each.Realizations.Count) ? ExitCode.Failed : ExitCode.Done;
    }

    private static void Show(ProgressLine line, QuakeStudy study, QuakeTally tally)
    {
        if (!line.IsDue) return;
        var (done, expected, si) = study.ProgressOf(tally);
        line.Show(done, expected, Invariant($"{done:N0} of {expected:N0}, index {si.Mean:F3} ({si.Low:F3} to {si.High:F3})"));
    }
}

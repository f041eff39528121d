using EpaSharp.Cli.Arguments;
using EpaSharp.Cli.Inputs;
using EpaSharp.Cli.Runs;
using EpaSharp.Cli.Terminal;
using EpaSharp.Text;

namespace EpaSharp.Cli.Commands;

internal static class QuakeCommand
{
    public static Command Definition =>
        new(
            "quake",
            "Find by Monte Carlo who still has water after an earthquake. Run again, it carries on where it stopped.",
            "quake town.inp --repair-rate 0.3 --out results",
            [StudyInput.Operand],
            StudyFlags.OfQuake,
            Run
        )
        {
            Rest = StudyFlags.Sbatch,
        };

    public static int StatusOf(JobEnd end, Screen screen)
    {
        if (end == JobEnd.Interrupted)
            screen.Warn("the study was interrupted, and its results are marked as incomplete. The same command carries on from here.");
        return end switch
        {
            JobEnd.Finished => ExitCode.Done,
            JobEnd.Interrupted => ExitCode.Interrupted,
            _ => ExitCode.Failed,
        };
    }

    private static int Run(Settings flags, Screen screen)
    {
        var plan = new StudyPlan(flags, screen);
        var (given, path) = (plan.Given, plan.Given.RequiredPath(StudyFlags.Out));
        if (given.Count(StudyFlags.Slurm, Shard.Most) is { } shards)
        {
            if (given.Has(StudyFlags.Shard))
                throw new InputException($"give {StudyFlags.Slurm} or {StudyFlags.Shard}, not both.");
            new SlurmJob(plan, path, shards).Submit();
            return ExitCode.Done;
        }
        if (Array.Find([StudyFlags.DryRun, StudyFlags.Sbatch], flags.Has) is { } stray)
            throw new InputException($"{stray} goes with {StudyFlags.Slurm} N, which is not given.");
        return StatusOf(new QuakeJob(plan, path, given.Switch(StudyFlags.Overwrite)) { Shard = Shard.Read(given) }.Run(), screen);
    }
}

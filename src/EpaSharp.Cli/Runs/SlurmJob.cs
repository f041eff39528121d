using System.Text.Json.Nodes;
using EpaSharp.Cli.Arguments;
using EpaSharp.Cli.Inputs;
using EpaSharp.Cli.Tables;
using EpaSharp.Cli.Terminal;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Cli.Runs;

/// <summary>Submits a study's unfinished shards to Slurm as a job array, and a merge that waits for them.</summary>
internal sealed class SlurmJob(StudyPlan plan, string path, int count)
{
    private const string ShardScript = "shard.sh",
        MergeScript = "merge.sh",
        JobsName = "jobs.txt";
    private readonly string shards = Path.Combine(path, "shards"),
        scripts = Path.GetFullPath(Path.Combine(path, "slurm"));
    private readonly bool overwrite = plan.Given.Switch(StudyFlags.Overwrite);
    private readonly Screen screen = plan.Screen;

    public void Submit()
    {
        int[] left = Unfinished();
        var steps = new List<(string Name, string Script)> { (MergeScript, Merging()) };
        if (left.Length > 0)
            steps.Insert(0, (ShardScript, Sharding(left)));
        if (plan.Given.Switch(StudyFlags.DryRun))
        {
            foreach (var (name, script) in steps)
                screen.Output.WriteLine(
                    $"# {string.Join(' ', Sbatch(name, name == MergeScript && left.Length > 0 ? "ARRAY_JOB" : null).Select(Quote)).ReplaceLineEndings(" ")}\n{script}"
                );
            return;
        }
        using var folder = StudyFolder.Open(path, plan, overwrite);
        RefuseIfQueued();
        var jobs = new List<string>();
        foreach (var (name, script) in steps)
        {
            PendingFile.WriteText(Path.Combine(scripts, name), writer => writer.Write(script));
            var (status, output, errors) = ExternalProgram.Run(Sbatch(name, jobs.FirstOrDefault()));
            if (status != 0 || output.Split('\n')[^1].Split(';')[0] is not { Length: > 0 } job)
                throw new InputException(
                    $"sbatch refused {name}: {errors}{(jobs.Count > 0 ? $" The shards are job {jobs[0]}; submit again when they have ended." : "")}"
                );
            jobs.Add(job);
            PendingFile.WriteText(Path.Combine(scripts, JobsName), writer => writer.WriteLine(string.Join(',', jobs)));
        }
        screen.Say(
            left.Length == 0
                ? $"Every shard is finished. Submitted their merge as job {jobs[0]}."
                : Invariant(
                    $"Submitted {left.Length:N0} of {Numbers.Count(count, "shard")} as job array {jobs[0]}, and their merge as job {jobs[1]}."
                )
        );
        screen.Say(
            $"The results will be in {path}, and the logs in {Path.Combine(path, "slurm")}. If a shard is lost, the same command runs what is left."
        );
        screen.SayJson(() =>
            new JsonObject
            {
                ["array_job"] = left.Length > 0 ? jobs[0] : null,
                ["merge_job"] = jobs[^1],
                ["shards"] = Json.Array(left.Select(i => (JsonNode)(i + 1))),
            }
        );
    }

    /// <summary>Between single quotes the shell reads nothing, so only the quote itself needs care.</summary>
    private static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_./=:,".Contains(c)) ? word : $"'{word.Replace("'", "'\\''")}'";

    private static string Script(string[] directives, IEnumerable<string> words, string ending = "")
    {
        string program = Environment.ProcessPath!;
        string[] start = Path.GetFileNameWithoutExtension(program) == "dotnet" ? [program, typeof(SlurmJob).Assembly.Location] : [program];
        string options = string.Concat(directives.Concat(["--requeue", "--open-mode=append"]).Select(option => $"#SBATCH {option}\n"));
        return $"#!/bin/sh\n{options}cd {Quote(Environment.CurrentDirectory)} || exit 2\nexec {string.Join(' ', start.Concat(words).Select(Quote))}{ending}\n";
    }

    /// <summary>As 1-3,7, which keeps the line of a large array short.</summary>
    private static string Ranges(int[] indices) =>
        string.Join(
            ',',
            indices
                .Index()
                .GroupBy(each => each.Item - each.Index, each => each.Item + 1)
                .Select(run => run.Count() == 1 ? Invariant($"{run.First()}") : Invariant($"{run.First()}-{run.Last()}"))
        );

    private static IEnumerable<string> Words(Flag flag, List<Given> values) =>
        values.SelectMany(given => flag.Value is null ? [$"{flag}"] : new[] { $"{flag}", given.Text });

    private string Sharding(int[] left) =>
        Script(
            ["--job-name=epasharp", $"--array={Ranges(left)}"],
            [
                "quake",
                plan.Flags.Operands[0],
                .. plan
                    .Flags.Values.Where(pair => !StudyFlags.OfRunning.Contains(pair.Key) || pair.Key == StudyFlags.Overwrite)
                    .SelectMany(pair => Words(pair.Key, pair.Value)),
            ],
            Invariant($" --shard \"$SLURM_ARRAY_TASK_ID/{count}\" --out {Quote(ShardsFolder)}/\"$SLURM_ARRAY_TASK_ID\"")
        );

    private string Merging() =>
        Script(
            ["--job-name=epasharp-merge", "--kill-on-invalid-dep=yes"],
            ["merge", ShardsFolder, "--out", path, .. overwrite ? [$"{StudyFlags.Overwrite}"] : Array.Empty<string>()]
        );

    /// <summary>Named after their number, so that the shards of an earlier division are never merged with these.</summary>
    private string ShardsFolder => Invariant($"{shards}-{count}");

    /// <summary>Slurm reads % in a log's path as a placeholder, unless the path has a backslash.</summary>
    private string LogPattern(string script) =>
        (scripts.Contains('\\') ? scripts.Replace("\\", "\\\\") : scripts.Replace("%", "%%"))
        + (script == ShardScript ? "/shard-%a.log" : "/merge.log");

    private string[] Sbatch(string script, string? after) =>
        [
            "sbatch",
            "--parsable",
            $"--output={LogPattern(script)}",
            .. plan.Given.All(StudyFlags.Sbatch).SelectMany(given => SbatchWords(given.Text)),
            .. after is null ? [] : new[] { $"--dependency=afterok:{after}" },
            Path.Combine(scripts, script),
        ];

    /// <summary>One option may hold spaces, as a comment does; several, or a short one and its value, are split as a shell would.</summary>
    private static string[] SbatchWords(string text) =>
        text.Contains(" -") || !text.Split(' ')[0].Contains('=') && text.StartsWith('-') ? ExternalProgram.Words(text) : [text];

    private int[] Unfinished()
    {
        if (!overwrite)
            StudyFolder.CheckKind(path, plan, null);
        var left = new SortedSet<int>();
        foreach (var run in QuakeRun.Of(plan))
        {
            run.Resume(run.FolderIn(path), Part.Whole, overwrite);
            for (int index = 0; index < count; index++)
            {
                string folder = Path.Combine(ShardsFolder, Invariant($"{index + 1}"));
                if (run.PartFor(new Shard(index, count)) is not { } part)
                    continue;
                if (
                    !run.Study.Stopping.IsMet(run.Resume(run.FolderIn(folder), part, overwrite))
                    || !File.Exists(Path.Combine(folder, ShardManifest.FileName))
                )
                    left.Add(index);
            }
        }
        // The merge takes the study from the first shard, which must therefore have seen it as it is now.
        if (ShardManifest.Read(Path.Combine(ShardsFolder, "1"))?.IsOf(plan) != true)
            left.Add(0);
        return [.. left];
    }

    private void RefuseIfQueued()
    {
        string file = Path.Combine(scripts, JobsName);
        if (!File.Exists(file))
            return;
        string[] ours = TextFile.Read(file).Content.Split(',');
        string[] queued = [.. ExternalProgram.Run(["squeue", "--noheader", "--format=%F"]).Output.Split('\n').Intersect(ours)];
        if (queued.Length > 0)
            throw new InputException(
                $"this study is still in Slurm's queue. Wait for it, or end it with: scancel {string.Join(' ', queued)}",
                path
            );
    }
}

using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Studies.Design;
using EpaSharp.Text;

namespace EpaSharp.Files.Design;

internal static class SizeJob
{
    public static readonly Setting Out = new("out", "SIZED.inp", "The model to write.");
    public static readonly Setting Fixed = new(
        "fixed",
        "LIST",
        "Existing pipes, which keep their diameter: IDs, or a table of id."
    );
    public static readonly Setting TimeLimit = new(
        "time-limit",
        "S",
        "Shorten the search to end within so many seconds (default: 240).",
        Dimension.Seconds
    );

    public static Setting[] Settings =>
        [
            Out,
            .. DesignKeys.OfSizes,
            Fixed,
            .. DesignKeys.OfLimits,
            DesignKeys.Effort,
            TimeLimit,
            StudyKeys.Seed,
            Threads.Setting,
            FieldMapping.Setting,
            SettingValues.Encoding,
        ];

    public static (SizingResult Result, JobStatus Status) Run(SettingValues given, JobLog log)
    {
        string path = given.RequiredPath(Out);
        var files = new InputFiles(given, log);
        var progress = new ProgressTicker(log);
        var model = ModelInput.Read(files.Use("model", given.Operands[0]), given, log);
        var sizes = new SizeInput(given, files);
        var study = new SizingStudy(model, ReadSettings(given, files, model, sizes.Read()));
        log.CheckFields();
        PendingFile.Protect(files.Paths, [path]);

        // A path that cannot be written should show now, and not after the search.
        new PendingFile(path).Dispose();
        if (sizes.PriceWarning is not null)
            log.Warn(sizes.PriceWarning);
        var result = study.Run(progress, log.Cancellation);
        foreach (string warning in result.Warnings)
            log.Warn(warning);
        if (result.IsFeasible)
            InpFile.Write(result.Network, path);
        SizeReport.Say(result, path, progress.Elapsed, log);
        return (result, result.IsFeasible ? JobStatus.Done : JobStatus.Failed);
    }

    private static SizingSettings ReadSettings(
        SettingValues given,
        InputFiles files,
        Network model,
        ImmutableArray<PipeSize> sizes
    )
    {
        var defaults = new SizingSettings { Sizes = sizes };
        double? seconds = given.Number(TimeLimit, 0.1, 2e6);
        return defaults with
        {
            FixedPipes = ElementList.OfPipes(model, given, files).Ids(Fixed) ?? [],
            Limits = new LimitInput(model, given, files).Read(defaults.Limits, hasFiresByDefault: false),
            Effort = DesignKeys.ReadEffort(given) ?? defaults.Effort,
            TimeLimit = seconds is null ? defaults.TimeLimit : TimeSpan.FromSeconds(seconds.Value),
            Seed = given.Integer(StudyKeys.Seed) ?? defaults.Seed,
            Threads = Threads.Read(given),
        };
    }
}

using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Inp;
using EpaSharp.Studies.Design;
using EpaSharp.Text;

namespace EpaSharp.Files.Design;

internal static class LayoutJob
{
    public static readonly Setting Out = new("out", "DESIGN.inp", "The model to write.");
    public static readonly Setting Report = new("report", "DIR", "Also write the curve of cost against β, and a page.");
    public static readonly Setting Candidates = new(
        "candidates",
        "LIST",
        "The pipes that may be built: IDs, or a table of id. The others exist (default: all)."
    );

    private static readonly Setting[] Recorded =
    [
        ReliabilityKeys.TargetBeta,
        ReliabilityKeys.TargetMethod,
        StudyKeys.Realizations,
        Candidates,
        .. DesignKeys.OfSizes,
        LimitKeys.MinVelocity,
        LimitKeys.MaxVelocity,
        .. ReliabilityKeys.OfLeaks,
        DesignKeys.Effort,
        .. StudyKeys.OfDamage,
    ];

    public static Setting[] Settings => [Out, Report, .. Recorded, PageKeys.Units, Threads.Setting];

    public static (LayoutResult Result, JobStatus Status) Run(SettingValues given, JobLog log)
    {
        string path = given.RequiredPath(Out);
        var input = new StudyPlan(given, log) { IsOfLeakAreas = _ => true }.Input();
        var sizes = new SizeInput(given, input.Files);
        var study = new LayoutStudy(input.Network, input.Settings, ReadSettings(given, input, sizes));
        log.CheckFields();
        PendingFile.Protect(input.Files.Paths, [path]);
        using var folder = given.Path(Report) is { } root
            ? new ResultFolder(
                log,
                root,
                [.. LayoutReport.FileNames, .. PipeMatchTable.NamesFor(input.Plan)],
                input.Files.Paths
            )
            : null;
        if (folder is not null)
            PipeMatchTable.Write(folder, input.Register);
        var result = study.Run(new ProgressTicker(log), log.Cancellation);
        if (LayoutReport.HasModelToWrite(result))
            InpFile.Write(result.Design.Network, path);

        var used = new JsonObject { ["strike_hour"] = result.Design.Hour };
        var record = StudyRecord.Of(input.Plan.ModelPath, input.Given, input.Files.All, Recorded, used);
        new LayoutReport(result, path, sizes.PriceWarning).Write(
            folder,
            input.Settings.Earthquake.Projection,
            log,
            record
        );
        return (result, result.IsTargetReached ? JobStatus.Done : JobStatus.Failed);
    }

    private static LayoutSettings ReadSettings(SettingValues given, StudyInput input, SizeInput sizes)
    {
        double target = input.Given.Number(ReliabilityKeys.TargetBeta, -100, 100)
            ?? throw new InputException($"{ReliabilityKeys.TargetBeta} B is needed.");
        var candidates = ElementList.OfPipes(input.Network, given, input.Files).Ids(Candidates);
        var defaults = new LayoutSettings { TargetBeta = target, Sizes = sizes.Read() };
        var (minVelocity, maxVelocity) = LimitKeys.Velocities(given, defaults.MinVelocity, defaults.MaxVelocity);
        return defaults with
        {
            TargetMethod = ReliabilityKeys.ReadMethod(input.Given, ReliabilityKeys.TargetMethod),
            Candidates = candidates,
            MinVelocity = minVelocity,
            MaxVelocity = maxVelocity,
            // A study file may name the method of the command reliability, which plays no part here.
            Reliability = ReliabilityKeys.Read(input) with
            {
                Method = defaults.Reliability.Method,
            },
            Hour = input.Given.Has(StudyKeys.StrikeHour) ? input.Settings.StrikeHour : null,
            Effort = DesignKeys.ReadEffort(given) ?? defaults.Effort,
        };
    }
}

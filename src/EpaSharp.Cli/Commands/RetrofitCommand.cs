using EpaSharp.Cli.Arguments;
using EpaSharp.Cli.Inputs;
using EpaSharp.Cli.Reports;
using EpaSharp.Cli.Tables;
using EpaSharp.Cli.Terminal;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Retrofit;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;
using static EpaSharp.Cli.Inputs.ReliabilityFlags;

namespace EpaSharp.Cli.Commands;

internal static class RetrofitCommand
{
    private static readonly string[] Measures = ["benefit", "beta", "demand", "population"];
    private static readonly Flag[] Recorded =
    [
        .. OfRetrofit,
        .. OfLeaks,
        .. StudyFlags.OfDamage,
        StudyFlags.Hours,
        StudyFlags.Areas,
        StudyFlags.Population,
        .. StudyFlags.OfEffort,
    ];

    public static Command Definition =>
        new(
            "retrofit",
            "Rank pipes by what strengthening them is worth, and choose some. With only a damage list, order its repairs.",
            "retrofit town.inp --repair-rate 0.3 --budget 500000 --out results",
            [StudyInput.Operand],
            [StudyFlags.Out, .. Recorded, StudyFlags.Scenarios, StudyFlags.OneScenario, Threads.Flag],
            Run
        );

    private static int Run(Settings flags, Screen screen)
    {
        var input = new StudyPlan(flags, screen).Input();
        var (path, costs) = (input.Given.RequiredPath(StudyFlags.Out), new CostInput(input));
        var (settings, quake) = (Read(input, costs) with { Progress = new ProgressLine(screen).ShowStage }, OneRealization(input));
        // Telling pipes apart takes many more realizations than the mean service does.
        if (
            !Array.Exists(StudyFlags.OfEffort, input.Given.Has)
            && settings.Measure == RetrofitMeasure.Benefit
            && quake is { Replay: null, Earthquake.Shaking: not { Events: not null } }
        )
            quake = quake with { Realizations = Math.Clamp(5_000_000 / input.Network.Links.Length / 1000, 1, 10) * 1000 };
        var map = input.Plan.Map(quake.Earthquake.Projection);
        using var folder = new ResultFolder(path, RetrofitReport.FileNames, input.Plan.Store.Hashes.Keys);
        var result = new RetrofitStudy(input.Plan.Compiled, quake, settings).Run();
        new RetrofitReport(quake, settings, result, map).Write(
            folder,
            screen,
            costs.Description,
            StudyRecord.Of(
                input.Plan.ModelPath,
                input.Given,
                input.Files.All,
                Recorded,
                new()
                {
                    ["measure"] = Measures[(int)settings.Measure],
                    ["treatment"] = quake.Treatments[0].Name(),
                    ["repair_factor"] = settings.Strengthening.RepairFactor,
                    ["seed"] = quake.Seed,
                }
            )
        );
        return result.After < settings.TargetBeta ? ExitCode.Failed : ExitCode.Done;
    }

    private static RetrofitSettings Read(StudyInput input, CostInput costs)
    {
        var given = input.Given;
        foreach (
            var (a, b) in new[] { (Budget, TargetBeta), (ForNode, ForArea) }.Where(pair => given.Has(pair.Item1) && given.Has(pair.Item2))
        )
            throw new InputException($"give {a} or {b}, not both.");
        var measure = (RetrofitMeasure?)given.Choice(Measure, Measures)
            ?? (given.Has(TargetBeta) ? RetrofitMeasure.Beta : RetrofitMeasure.Benefit);
        if (given.Has(TargetBeta) && measure != RetrofitMeasure.Beta)
            throw given.Error(Measure, $"cannot be used with {TargetBeta}, whose measure is beta.");
        if (measure == RetrofitMeasure.Benefit && Array.Find(OfLeaks, input.Plan.Flags.Has) is { } idle)
            input.Plan.Screen.Warn($"{idle} does nothing under the measure benefit. It goes with {Measure} beta, demand or population.");
        PipeMaterial? material = given.Text(NewMaterial) is { } name
            ? MaterialNames.Find(name) ?? throw new InputException($"{NewMaterial}: {MaterialNames.Unknown(name)}")
            : null;
        var strengthening = new Strengthening(given.Number(RepairFactor, Dimension.Share, 0, 1) ?? (material is null ? 0.1 : 1), material);
        return new(measure, new(given.Text(ForNode), given.Text(ForArea)), strengthening, ReliabilityFlags.Read(input), costs.Of)
        {
            Budget = given.Number(Budget, Dimension.Plain),
            TargetBeta = given.Number(TargetBeta, Dimension.Plain, -100, 100),
        };
    }

    private static QuakeSettings OneRealization(StudyInput input) =>
        input.Given.Count(ReliabilityFlags.Realization) is not { } number ? input.Settings
        : input.Settings.Replay?.ContainsKey(number) == true
            ? input.Settings with
            {
                Replay = input.Settings.Replay.Clear().Add(number, input.Settings.Replay[number]),
                Realizations = null,
            }
        : throw input.Given.Error(ReliabilityFlags.Realization, "is not a realization of a damage list.");
}

using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Results;
using EpaSharp.Simulating;
using EpaSharp.Validation;

namespace EpaSharp.Native.Runs;

/// <summary>Solving the hydraulics, as a whole or a step at a time. The compiled network outlasts the solver's closing.</summary>
internal static class HydraulicRuns
{
    /// <summary>In the flag of an initialization, the tens ask for new starting flows and the ones for saving.</summary>
    private const int NewFlowsDigit = 10;

    /// <summary>Solves and saves the whole run, and gives the code of its last warning.</summary>
    public static int Solve(Project project)
    {
        try
        {
            Open(project, setsFlows: false);
            Initialize(project, saves: true, keepsFlows: false);
            project.Stored.SaveInBackground();
            do
            {
                project.Report.ShowHydraulicsAt(project.Hydraulics.Time);
                SolvePresent(project);
            } while (MoveOn(project) > 0);
            return project.Hydraulics.Warning;
        }
        finally
        {
            if (project.IsOpen)
                Close(project);
        }
    }

    public static void Open(Project project) => Open(project, setsFlows: true);

    public static void Initialize(Project project, int flag) =>
        Initialize(project, saves: flag % NewFlowsDigit > 0, keepsFlows: flag < NewFlowsDigit);

    /// <summary>Solves the present time, and gives the code of its warning, or 0.</summary>
    public static int SolvePresent(Project project)
    {
        var analysis = project.Hydraulics;
        var run = RunUnderWay(project);
        var warnings = run.Solve();
        analysis.Convergence = run.Convergence;
        analysis.Errors = null;
        analysis.NegativePressures = 0;
        analysis.Shortfall = run.State.HasPressureDemands ? DemandShortfall.Of(run.State) : new DemandShortfall(0, 0);
        if (run.WhyUnsolvable is { } cause)
        {
            // The status log has written the error and its place.
            project.Report.Flush();
            throw new ToolkitException(EpanetError.CannotSolveHydraulics, cause + ".");
        }
        analysis.IsHalted |= run.HasFailed;
        int code = 0;
        for (int i = 0; i < warnings.Count; i++)
        {
            if (warnings[i].Kind == WarningKind.NegativePressure)
                analysis.NegativePressures = warnings[i].Count;
            if (warnings[i].SetsCode)
                code = (int)warnings[i].Kind;
        }
        if (code != 0)
            analysis.Warning = code;
        return code;
    }

    /// <summary>Moves to the next time at which anything changes, and gives the seconds that passed: 0 at the end.</summary>
    public static long Advance(Project project)
    {
        RequireOpen(project);
        Statistics.KeepErrors(project);
        return MoveOn(project);
    }

    public static void Close(Project project)
    {
        bool hasStatusReport = project.Editor.Report.Status != StatusReport.No;
        project.IsHydraulicsOpen = false;
        project.Hydraulics.IsUnderWay = false;
        project.Stored.StopSaving();
        if (hasStatusReport)
            project.Report.Flush();
    }

    /// <summary>The run, with every change taken in. One that the caller has not initialized is initialized now.</summary>
    public static NetworkRun RunUnderWay(Project project)
    {
        RequireOpen(project);
        var analysis = project.Hydraulics;
        if (!analysis.IsUnderWay)
            Initialize(project, saves: false, keepsFlows: true);
        var run = Solvers.Prepare(project);
        if (run != analysis.Run)
            throw Solvers.NewLayout(project);
        run.Seconds = analysis.Time;
        if (analysis.LevelsSet.Count > 0)
            TakeLevels(analysis, run);
        return run;
    }

    /// <summary>A first run starts from flows that suit the links as they are at the opening, even if they then change.</summary>
    private static void Open(Project project, bool setsFlows)
    {
        project.IsHydraulicsOpen = false;
        project.Hydraulics.IsUnderWay = false;
        project.Hydraulics.IsHalted = false;
        project.Stored.AreWhole = false;
        if (project.Editor.Options.HydraulicsFile is { IsUsed: true })
            throw new ToolkitException(EpanetError.HydraulicsFromFile);
        // The last solution is about to be disturbed, after which its errors cannot be measured.
        project.Hydraulics.Errors ??= (0, 0);
        var run = Solvers.PrepareAnew(project);
        if (setsFlows)
            run.State.TakeInitialFlows();
        project.IsHydraulicsOpen = true;
        if (project.Report.Pages.IsRead)
            ReportSummary.WriteBeginning(project.Report.Pages);
    }

    private static void Initialize(Project project, bool saves, bool keepsFlows)
    {
        var analysis = project.Hydraulics;
        project.Stored.AreWhole = false;
        analysis.Warning = 0;
        RequireOpen(project);
        var run = Solvers.PrepareAnew(project);
        // A replay that is under way would go on in solutions that are being overwritten.
        project.Quality.Replay = null;
        if (saves)
            HydraulicsFiles.BeginSaving(project, run);
        else
            project.Stored.StopSaving();
        run.Restart(keepsFlows);
        analysis.Run = run;
        analysis.IsUnderWay = true;
        analysis.Time = 0;
        analysis.IsHalted = false;
        analysis.ForgetWhatWasSet();
        project.Quality.ShowsReplay = false;
        project.Quality.SolvesFollowed = null;
        if (run.Network.Model.Report.Status != StatusReport.No)
            ReportSummary.WriteStatusHeading(project.Report.Pages);
    }

    private static long MoveOn(Project project)
    {
        var analysis = project.Hydraulics;
        var run = RunUnderWay(project);
        project.Stored.Take(run);
        if (analysis.IsHalted)
            run.Seconds = run.Network.Times.Duration;
        long step = run.Advance();
        analysis.Time = run.Seconds;
        if (step == 0)
            End(project, run);
        HydraulicsFiles.Save(project, step);
        return step;
    }

    /// <summary>EPANET's clocks then stand one second past the duration, by which a quality run beside it knows the end.</summary>
    private static void End(Project project, NetworkRun run)
    {
        if (run.Network.Model.Report.Status != StatusReport.No)
            new ReportSummary(project.Report.Pages, run.Network).WriteFlowBalance(run.FlowBalance);
        project.Hydraulics.Time++;
        if (project.IsQualityOpen)
            Clocks.Set(project, TimeParameter.QualityTime, Clocks.Get(project, TimeParameter.QualityTime) + 1);
    }

    private static void TakeLevels(HydraulicAnalysis analysis, NetworkRun run)
    {
        var network = run.Network;
        for (int node = network.JunctionCount; node < network.NodeCount; node++)
        {
            if (analysis.LevelsSet.TryGetValue(network.NodeAt(node).Identity.Serial, out double level))
                run.SetLevel(node, level);
        }
        analysis.LevelsSet.Clear();
    }

    private static void RequireOpen(Project project)
    {
        if (!project.IsHydraulicsOpen)
            throw new ToolkitException(EpanetError.HydraulicsNotOpen);
    }
}

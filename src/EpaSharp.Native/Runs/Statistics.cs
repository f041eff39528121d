using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Runs;

/// <summary>The toolkit's codes for what can be asked about a run.</summary>
internal enum Statistic
{
    Iterations = 0,
    RelativeError = 1,
    MaxHeadError = 2,
    MaxFlowChange = 3,
    MassBalance = 4,
    DeficientNodes = 5,
    DemandReduction = 6,
    LeakageLoss = 7,
}

/// <summary>How the last solve and the last step went. Each is 0 before there is one.</summary>
internal static class Statistics
{
    public static double Get(Project project, Statistic statistic)
    {
        var analysis = project.Hydraulics;
        KeepErrors(project);
        var (headError, flowChange) = analysis.Errors ?? (0, 0);
        var units = project.IsOpen ? project.Editor.Units : null;
        return statistic switch
        {
            Statistic.Iterations => analysis.Convergence.Iterations,
            Statistic.RelativeError => analysis.Convergence.RelativeChange,
            Statistic.MaxHeadError => headError * (units?.Length ?? 1),
            Statistic.MaxFlowChange => flowChange * (units?.Flow ?? 1),
            Statistic.MassBalance => MassRatio(project.Quality),
            Statistic.DeficientNodes => analysis.NegativePressures + analysis.Shortfall.Count,
            Statistic.DemandReduction => analysis.Shortfall.Percent,
            Statistic.LeakageLoss => 100 * (analysis.Run?.FlowBalance.LastLeakageShare ?? 0),
            _ => throw new ToolkitException(EpanetError.IllegalParameter),
        };
    }

    /// <summary>
    /// Measuring the last solve's errors costs part of a trial, which a run that is only solved and read is spared.
    /// It must be done before anything disturbs the solution.
    /// </summary>
    public static void KeepErrors(Project project)
    {
        if (project.Hydraulics is { Errors: null, Run: { HasSolution: true } run } analysis)
            analysis.Errors = run.MeasureErrors();
    }

    private static double MassRatio(QualityAnalysis analysis) =>
        analysis.HasStepped ? analysis.Run!.Water?.Balance().Ratio ?? 1 : 0;
}

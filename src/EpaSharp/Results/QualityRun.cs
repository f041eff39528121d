using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Quality;
using EpaSharp.Simulating;
using EpaSharp.Text;

namespace EpaSharp.Results;

/// <summary>
/// The half of a run that has no effect on the hydraulics. It is given their solutions in turn, live or stored, carries the
/// water's quality from each to the next, and makes the period of each reported time.
/// </summary>
/// <param name="network">It may be revised between calls.</param>
/// <param name="water">Null with no analysis of quality.</param>
/// <param name="record">Is given each period; null if none is wanted.</param>
internal sealed class QualityRun(CompiledNetwork network, WaterQuality? water, Action<Period>? record)
{
    private Network model = network.Model;
    private long nextReport = network.Times.ReportStart;
    private PeriodMaker? maker;
    private Period? period;
    private SolvedTime? incoming;
    private bool hasNewFlows;

    public CompiledNetwork Network => network;

    /// <summary>The model before any revision, whose initial qualities the run took.</summary>
    public Network ModelAtStart { get; } = network.Model;

    public WaterQuality? Water => water;

    /// <summary>The time that the quality has reached.</summary>
    public long Seconds { get; set; }

    /// <summary>The solution whose flows hold at present.</summary>
    public SolvedTime Hydraulics { get; } = new(network);

    /// <summary>That of the latest reported time, unless its solution brought its own.</summary>
    public Period Period => period ??= Maker.NewPeriod();

    /// <summary>Null unless the hydraulics passed over a reported time, as ones that were solved for other times may.</summary>
    public string? Warning { get; private set; }

    /// <summary>A place for the next solution, for a caller with one thread.</summary>
    public SolvedTime Incoming => incoming ??= new SolvedTime(network);

    private PeriodMaker Maker => maker ??= new PeriodMaker(network, water);

    /// <summary>Whether a solution at this time would be put to any use.</summary>
    public bool Needs(long seconds) => water is not null || (record is not null && seconds >= nextReport);

    /// <summary>Readies the next solution to be taken. It touches no water, so one thread may do so while another takes earlier ones.</summary>
    public void Prepare(SolvedTime solved)
    {
        solved.IsReported = record is not null && solved.Seconds >= nextReport;
        if (solved.IsReported)
        {
            if (solved.Seconds > nextReport)
                Warning ??=
                    $"the hydraulics have no solution at the reported time {Numbers.Clock(nextReport)}, so that of {Numbers.Clock(solved.Seconds)} stands in its place. Later times may be shifted too.";
            nextReport += network.Times.ReportStep;
        }
        Plan(solved);
    }

    /// <summary>Works out a prepared solution's reported hydraulics, to spare the thread that will take it. Do so for every solution or for none.</summary>
    public void PreparePeriod(SolvedTime solved)
    {
        if (!solved.IsReported)
            return;
        solved.Period ??= Maker.NewPeriod();
        Maker.AddHydraulics(solved.Period, solved);
    }

    /// <summary>Lets a prepared solution hold from now on, and records it if it is reported. It is left with stale arrays.</summary>
    public void Take(SolvedTime solved)
    {
        if (solved.IsReported)
        {
            if (solved.Period is null)
                Maker.AddHydraulics(Period, solved);
            var made = solved.Period ?? Period;
            Maker.AddQuality(made);
            record!(made);
        }
        Hydraulics.TakeOver(solved);
        hasNewFlows = true;
    }

    /// <summary>Takes the present solution of live hydraulics.</summary>
    public void Take(NetworkRun run)
    {
        Incoming.Capture(run);
        Prepare(Incoming);
        Take(Incoming);
    }

    /// <summary>Takes the last solution of live hydraulics in place of the one that holds, and records nothing.</summary>
    public void Replace(NetworkRun run)
    {
        Hydraulics.Capture(run);
        Plan(Hydraulics);
        hasNewFlows = true;
    }

    /// <summary>Carries the water on by the flows that hold.</summary>
    /// <param name="step">In seconds.</param>
    /// <param name="stepEnd">Until when those flows hold, which is no sooner than the end of this step.</param>
    public void Carry(long step, long stepEnd)
    {
        if (step > 0 && water is not null && Hydraulics.Plan is { } plan)
        {
            if (hasNewFlows)
                water.TakeFlows(Hydraulics.Frame, plan);
            hasNewFlows = false;
            water.Carry(plan, Seconds, step, isReported: stepEnd >= network.Times.ReportStart);
        }
        Seconds += step;
    }

    /// <summary>Follows the network, if it has been revised.</summary>
    public void Revise()
    {
        if (ReferenceEquals(model, network.Model))
            return;
        model = network.Model;
        maker = null;
        period = null;
        water?.Revise();
        water?.TakeTankCapacities();
        // Water that was pure had no plan, and new reactions have not seen the flows.
        if (Hydraulics.Plan is not null)
            Plan(Hydraulics);
        hasNewFlows = true;
    }

    /// <summary>Puts the last solution of an earlier run in place until the first of this one. No water moves by it.</summary>
    public void Show(SolvedTime earlier)
    {
        Hydraulics.TakeOver(earlier);
        Hydraulics.Plan = null;
    }

    /// <summary>As EPANET does at the end of a run with a statistic, puts that in place of the last demands, heads, qualities and flows.</summary>
    public void Show(Period statistic)
    {
        var frame = Hydraulics.Frame;
        for (int i = 0; i < network.NodeCount; i++)
        {
            frame.Outflow[i] = (float)(statistic[ReportField.Demand][i] / network.Units.Flow);
            frame.Head[i] = (float)(statistic[ReportField.Head][i] / network.Units.Length);
            water?.AtNode[i] = statistic[ReportField.Quality][i] * water.Scale;
        }
        for (int k = 0; k < network.LinkCount; k++)
            frame.Flow[k] = (float)(statistic[ReportField.Flow][k] / network.Units.Flow);
    }

    private void Plan(SolvedTime solved)
    {
        if (water is null)
            return;
        solved.Plan ??= new FlowPlan(network);
        water.Plan(solved.Frame, solved.Plan);
    }
}

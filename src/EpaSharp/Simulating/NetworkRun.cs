using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Quality;
using EpaSharp.Text;

namespace EpaSharp.Simulating;

/// <summary>Takes a compiled network through time on EPANET's path, by solving one time and advancing to the next in turn.</summary>
internal sealed class NetworkRun
{
    private readonly RunScope scope;
    private readonly TimeStepper stepper;
    private readonly IRunLog? log;
    private readonly WarningTally warnings;
    private GradientSolver solver;
    private bool hasEnded;

    public NetworkRun(CompiledNetwork network, RunScope scope)
    {
        this.scope = scope;
        Network = network;
        State = new HydraulicState(network, SolverSettings.ForRun(network.Model));
        Frame = new HydraulicFrame(network);
        Energy = new PumpEnergy(State);
        warnings = new WarningTally(network);
        RestartQuality();
        log = scope.CreateLog?.Invoke(this);
        solver = CreateSolver();
        stepper = new TimeStepper(State, log);
    }

    public CompiledNetwork Network { get; }
    public HydraulicState State { get; }
    public NetworkOperation Operation => stepper.Operation;

    /// <summary>The last solution.</summary>
    public HydraulicFrame Frame { get; }

    public PumpEnergy Energy { get; }
    public WaterQuality? Quality { get; private set; }
    public FlowBalance FlowBalance { get; private set; } = new();
    public double[] StorageInflow => stepper.Operation.StorageInflow;

    /// <summary>If set, tanks that hunt at a limit get a dead band, which EPANET's do not.</summary>
    public TankHunting? Hunting { get; set; }

    /// <summary>Setting it moves the clock alone.</summary>
    public long Seconds { get; set; }

    /// <summary>How the solve of the present time ended; null if there has been none.</summary>
    public SolveResult? Result { get; private set; }

    /// <summary>Whether the present time has no solution, and the model does not ask to go on regardless.</summary>
    public bool HasFailed =>
        Result is { IsBalanced: false } result
        && (result.Outcome == SolveOutcome.Singular || Network.Model.Options.UnbalancedTrials is null);

    /// <summary>The file that its hydraulics are read from; null if they are solved.</summary>
    public string? StoredIn { get; set; }

    /// <summary>Whether the present time has been solved to heads and flows, balanced or not.</summary>
    public bool HasSolution => Result is { Outcome: not SolveOutcome.Singular };

    /// <summary>Why the solve of the present time gave no heads at all; null if it gave some, or there has been none.</summary>
    public string? WhyUnsolvable => Result is { Outcome: SolveOutcome.Singular } result ? result.Explanation : null;

    /// <summary>Of the present time's solve. Like EPANET, it counts one trial more than were taken if they gave up.</summary>
    public (int Iterations, double RelativeChange) Convergence =>
        Result is { } result
            ? (result.Trials + (result.Outcome == SolveOutcome.Unbalanced ? 1 : 0), result.RelativeChange)
            : (0, 0);

    public bool IsReportTime => Network.Times.IsReported(Seconds);

    public IReadOnlyList<string> Warnings => warnings.Messages();
    public int EpanetWarningCode => warnings.LastCode;
    public int Steps { get; private set; }
    public int UnbalancedSteps { get; private set; }
    public long Trials { get; private set; }

    private long Duration => scope.Until ?? Network.Times.Duration;

    /// <summary>Solves time 0, or advances and solves. False once the duration has passed.</summary>
    /// <exception cref="NoSolutionException">See <see cref="HasFailed"/>.</exception>
    public bool Step()
    {
        if (HasFailed || (Result is not null && Advance() == 0))
            return false;
        Solve();
        if (!scope.EndsWhereUnbalanced || Result?.Outcome == SolveOutcome.Singular)
            ThrowIfFailed();
        return true;
    }

    /// <summary>Solves the present time, from the flows as they stand, and gives its warnings, which last until the next solve.</summary>
    public IReadOnlyList<RunWarning> Solve()
    {
        stepper.Operation.Prepare(Seconds);
        log?.Solving();
        long trialsBefore = solver.TotalTrials;
        var result = solver.Solve();
        Trials += solver.TotalTrials - trialsBefore;
        Result = result;
        if (result.Outcome != SolveOutcome.Singular)
        {
            stepper.Operation.MeasureStorage();
            Frame.Capture(State, StorageInflow);
            Energy.Measure(Seconds);
        }
        var found = warnings.Find(State, Frame, result, Seconds);
        log?.Solved(result, found);
        Steps++;
        if (result.Outcome == SolveOutcome.Unbalanced)
            UnbalancedSteps++;
        return found;
    }

    /// <inheritdoc cref="GradientSolver.MeasureErrors"/>
    public (double HeadError, double FlowChange) MeasureErrors() => solver.MeasureErrors();

    /// <inheritdoc cref="TimeStepper.NextTankLimit"/>
    public (long Seconds, int? Node) NextTankLimit(long limit) => stepper.NextTankLimit(limit);

    /// <summary>Takes a stored solution in place of a solve, into the frame, the meters and the flow balance. The state stays as it is.</summary>
    /// <param name="time">That of the solution.</param>
    /// <param name="seconds">How long it holds.</param>
    /// <param name="frame">Its heads and flows.</param>
    /// <param name="settings">In the solver's order.</param>
    public void TakeStored(long time, long seconds, HydraulicFrame frame, double[] settings)
    {
        Seconds = time;
        Steps++;
        frame.CopyTo(Frame);
        Energy.AddStored(time, seconds, frame, settings);
        FlowBalance.AddStored(Network, frame, Duration == 0 ? 1 : Math.Min(seconds, Duration - time));
    }

    /// <summary>Sets the present level of a reservoir or tank, in ft above its elevation and within its limits.</summary>
    public void SetLevel(int node, double level)
    {
        double head = Network.Elevation[node] + level;
        if (Network.TankAt(node) is { } tank)
            head = Math.Clamp(head, tank.MinHead, tank.MaxHead);
        State.SetStorageHead(node, head);
        RefillTank(node);
    }

    /// <summary>Adds a warning that concerns the whole run.</summary>
    public void Warn(string message) => warnings.Add(message);

    public void ThrowIfFailed()
    {
        if (HasFailed)
            throw new NoSolutionException(
                $"the model has no solution at {Numbers.Clock(Seconds)}: {Result!.Value.Explanation}."
            );
    }

    /// <summary>Moves to the next time at which anything changes, and gives the seconds that passed: 0 once the duration has.</summary>
    public long Advance()
    {
        if (Seconds >= Duration)
        {
            // EPANET counts a steady state as one second of flow and one hour of pumping.
            if (Duration == 0 && !hasEnded)
                Accumulate(seconds: 1, hours: 1);
            hasEnded = true;
            return 0;
        }
        long step = stepper.Advance(Seconds, Math.Min(Duration, NextStop()) - Seconds);
        Accumulate(step, (double)step / TimeParameters.Hour);
        if (!scope.LeavesQualityToCaller)
            Quality?.Advance(Frame, Seconds, step);
        Seconds += step;
        Result = null;
        Hunting?.Latch(Seconds);
        return step;
    }

    /// <inheritdoc cref="HydraulicState.Restart"/>
    public void Restart(bool keepsFlows)
    {
        State.Restart(keepsFlows);
        Array.Clear(StorageInflow);
        Energy.Restart();
        warnings.Clear();
        RestartQuality();
        FlowBalance = new FlowBalance();
        Seconds = 0;
        Result = null;
        hasEnded = false;
        Steps = 0;
        UnbalancedSteps = 0;
        Trials = 0;
        log?.Restarted();
    }

    public void RestartQuality()
    {
        bool isWanted = scope.HasQuality && Network.Model.Quality.Mode != QualityMode.None;
        Quality = isWanted ? new WaterQuality(Network) : null;
        if (Quality is null)
            return;
        for (int node = Network.JunctionCount; node < Network.NodeCount; node++)
        {
            if (State.Head[node] != Network.InitialHead(node))
                RefillTank(node);
        }
    }

    /// <summary>Goes on with a sound version of the model that has the same layout.</summary>
    public void Revise(Revision revision)
    {
        var demands = Network.Demands;
        Network.Revise(revision);
        State.Revise(revision);
        bool changesOutflows = revision.ChangesOptions || revision.ChangesEmittersOrLeaks();
        if (changesOutflows)
            State.ReviseOutflows(SolverSettings.ForRun(Network.Model));
        if (changesOutflows || demands != Network.Demands)
            stepper.Operation.ForgetDemands();
        if (revision.ChangesOptions || revision.ChangesReport)
            solver = CreateSolver();
        if (revision.ChangesControls)
            stepper.TakeRules();
        if (Quality is null)
            return;
        Quality.Revise();
        foreach (int index in revision.Links)
            Quality.FitToPipe(index);
        foreach (int index in revision.Nodes)
        {
            if (!Quality.SuitsTank(index))
                RefillTank(index);
        }
    }

    /// <summary>By position in the model.</summary>
    public NodeResult NodeAt(int index)
    {
        int node = Network.NodeOf[index];
        double quality = Quality is null ? 0 : Quality.AtNode[index] / Quality.Scale;
        double outflow =
            node < Network.JunctionCount ? State.Outflow(node) : StorageInflow[node - Network.JunctionCount];
        return new NodeResult(
            State.Head[node] * Units.MetresPerFoot,
            State.Pressure(node) * Units.MetresPerFoot,
            outflow * Units.LitresPerCubicFoot,
            quality
        );
    }

    /// <summary>By position in the model.</summary>
    public LinkResult LinkAt(int index)
    {
        int link = Network.LinkOf[index];
        double flow = State.IsOpen(link) ? State.Flow[link] : 0;
        double diameter = Network.Diameter[link];
        return new LinkResult(
            flow * Units.LitresPerCubicFoot,
            diameter > 0 ? Math.Abs(flow) / PipeCoefficients.Area(diameter) * Units.MetresPerFoot : 0,
            (State.Head[Network.From[link]] - State.Head[Network.To[link]]) * Units.MetresPerFoot,
            State.State[link].ToStatus(),
            Quality is null ? 0 : Quality.InLink(index) / Quality.Scale
        );
    }

    /// <summary>Lets the quality follow a volume that has changed with no flow.</summary>
    private void RefillTank(int node)
    {
        if (Network.TankAt(node) is not null)
            Quality?.Refill(node, State.Volume[node - Network.JunctionCount]);
    }

    private GradientSolver CreateSolver()
    {
        bool logsTrials = Network.Model.Report.Status == StatusReport.Full;
        return new GradientSolver(State, logsTrials ? log : null);
    }

    /// <summary>EPANET solves at every multiple of the report step, wherever reporting starts. The reported times are solved too.</summary>
    private long NextStop()
    {
        var times = Network.Times;
        return Math.Min(times.NextReportedAfter(Seconds), (Seconds / times.ReportStep + 1) * times.ReportStep);
    }

    private void Accumulate(double seconds, double hours)
    {
        Energy.Accumulate(hours);
        if (log is not null)
            FlowBalance.Add(State, StorageInflow, seconds);
    }
}

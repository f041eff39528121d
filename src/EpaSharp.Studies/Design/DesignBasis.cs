using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Design;

/// <summary>A time of the run in seconds, and the position of a fire among all the fires, or null for none.</summary>
internal readonly record struct LoadCase(long Time, int? Fire = null);

/// <summary>
/// A network, the span of its run that is judged, and the limits on each of its junctions and pipes. A shortfall is the sum of all
/// that a network lacks, in m, where pressures must clear their limits by a margin. Diameters are in feet, by link.
/// It never changes, and serves every thread.
/// </summary>
internal sealed class DesignBasis
{
    /// <summary>The shortfall of a design that has no solution.</summary>
    public const double Unsolved = 1e12;

    /// <summary>The metres of pressure that 1 m/s outside its limits counts as.</summary>
    private const double MetresPerVelocity = 10;

    /// <summary>The metres that a demand which is cut off counts as: more than low pressure usually does.</summary>
    private const double MetresPerCutOff = 100;

    /// <summary>The millimetres that a hydrant's pipe must lack to count as a metre.</summary>
    private const double BoreCountingAsMetre = 10;

    /// <summary>In mm: a diameter that has been through feet may have lost this much.</summary>
    private const double BoreRounding = 1e-6;

    /// <summary>In m, by junction.</summary>
    private readonly double[] minPressures;
    private readonly double hydrantBore;

    /// <summary>Those whose pipes are held to that bore.</summary>
    private readonly int[] hydrants;

    /// <summary>By fire: its hydrants that are not among <see cref="Judged"/>.</summary>
    private readonly int[][] unjudgedHydrants;

    /// <param name="model">The network.</param>
    /// <param name="limits">Already checked against it.</param>
    /// <param name="hydrantBore">In mm: some pipe at each hydrant must be as wide inside.</param>
    public DesignBasis(Network model, DesignLimits limits, double hydrantBore = 0)
    {
        Network = new CompiledNetwork(model);
        Limits = limits;
        this.hydrantBore = hydrantBore;
        Span = RunSpan.Of(Network, limits.Hour);
        Judged = [.. Network.NodeOf.Take(Network.JunctionCount).Where(IsJudged)];
        Pipes = [.. Network.LinkOf.Where(link => Network.LinkAt(link) is Pipe)];
        minPressures = [.. Enumerable.Range(0, Network.JunctionCount).Select(MinPressureAt)];
        Fires = [.. limits.Fires.Select(ids => ids.Select(Network.Node).ToArray())];
        hydrants = hydrantBore > 0 ? [.. Fires.SelectMany(fire => fire).Distinct()] : [];
        unjudgedHydrants = [.. Fires.Select(fire => Array.FindAll(fire, node => !IsJudged(node)))];
        Roughness = new double[Network.LinkCount];
        foreach (int link in Pipes)
            Roughness[link] = ((Pipe)Network.LinkAt(link)).Roughness;
    }

    public CompiledNetwork Network { get; }

    public DesignLimits Limits { get; }

    public RunSpan Span { get; }

    /// <summary>The junctions that are held to the limits on pressure: the solver's numbers, in the model's order.</summary>
    public int[] Judged { get; }

    /// <summary>The solver's numbers, in the model's order.</summary>
    public int[] Pipes { get; }

    /// <summary>By fire: the solver's numbers of its hydrants.</summary>
    public int[][] Fires { get; }

    /// <summary>Whether there is a single reservoir or tank, so that the demands alone set the flow from it.</summary>
    public bool HasOneSource => Network.NodeCount - Network.JunctionCount == 1;

    /// <summary>By link.</summary>
    public double[] Roughness { get; }

    /// <summary>None where the user has named the hour.</summary>
    public IEnumerable<string> Warnings => Limits.Hour is null ? Span.Warnings("`hour`") : [];

    public string NameOf(int fire) => string.Join('+', Fires[fire].Select(Id));

    /// <summary>The junctions that must keep the fire pressure in a fire, which its hydrants always are.</summary>
    public int[] JudgedIn(int fire) =>
        unjudgedHydrants[fire].Length == 0 ? Judged : [.. Judged, .. unjudgedHydrants[fire]];

    /// <summary>A run of a trial network from the span's start, with these diameters.</summary>
    public TrialRun StartRun(TrialNetwork trial, double[] diameters)
    {
        trial.Reset();
        foreach (int link in Pipes)
            trial.SetPipe(link, diameters[link], Roughness[link]);
        return new TrialRun(Span, trial);
    }

    public Finding NoSolution(LoadCase load)
    {
        int node = load.Fire is null ? Network.NodeOf[0] : Fires[load.Fire.Value][0];
        return InCase(Finding.AtNode("no solution", Id(node)), load);
    }

    /// <summary>Of the hydrants whose widest pipe is too narrow.</summary>
    public double HydrantShortfall(double[] diameters, WorstFindings? findings)
    {
        double sum = 0;
        foreach (int node in hydrants)
        {
            double widest = BoreRounding;
            foreach (int link in Span.Start.Graph.LinksAt(node))
                widest = Math.Max(widest, diameters[link] * Units.MillimetresPerFoot + BoreRounding);
            if (widest >= hydrantBore)
                continue;
            sum += (hydrantBore - widest) / BoreCountingAsMetre;
            findings?.Add(Finding.AtNode("hydrant on a small pipe", Id(node), widest, hydrantBore, "mm"));
        }
        return sum;
    }

    /// <summary>At the end of a run, which a design must not get through by emptying the tanks.</summary>
    public double TankShortfall(TrialNetwork trial, double margin, WorstFindings? findings)
    {
        double sum = 0;
        for (int node = Network.JunctionCount; node < Network.NodeCount; node++)
        {
            double level = trial.Pressure(node);
            if (Span.MinFinalLevel(node) is not { } needed || level >= needed + margin)
                continue;
            sum += needed + margin - level;
            findings?.Add(Finding.AtNode("tank ends low", Id(node), level, needed) with { Time = Span.End });
        }
        return sum;
    }

    /// <summary>Of the pipes that never reach the least velocity, given each link's highest.</summary>
    public double LowVelocityShortfall(Extreme[] fastest, WorstFindings? findings)
    {
        double sum = 0;
        foreach (int link in Pipes)
        {
            var (velocity, time) = fastest[link];
            if (double.IsNaN(velocity) || velocity >= Limits.MinVelocity)
                continue;
            sum += MetresPerVelocity * (Limits.MinVelocity - velocity);
            findings?.Add(
                Finding.InPipe("low velocity", Network.LinkAt(link).Id, velocity, Limits.MinVelocity) with
                {
                    Time = time,
                }
            );
        }
        return sum;
    }

    /// <summary>Of the pressures and the greatest velocity, in one solved case.</summary>
    public double Shortfall(
        TrialNetwork trial,
        double[] diameters,
        LoadCase load,
        double margin,
        WorstFindings? findings = null
    ) => PressureShortfall(trial, load, margin, findings) + HighVelocityShortfall(trial, diameters, load, findings);

    private string Id(int node) => Network.NodeAt(node).Id;

    private double MinPressureAt(int node) =>
        Limits.MinPressureByJunction.TryGetValue(Id(node), out double own) ? own : Limits.MinPressure;

    private bool IsJudged(int node) => !Limits.JudgesCustomersOnly || Span.IsCustomer(node);

    private Finding InCase(Finding finding, LoadCase load) =>
        finding with
        {
            Time = load.Time,
            Fire = load.Fire is null ? null : NameOf(load.Fire.Value),
        };

    private double PressureShortfall(TrialNetwork trial, LoadCase load, double margin, WorstFindings? findings)
    {
        bool isFire = load.Fire is not null;
        double allowed = isFire ? double.PositiveInfinity : Limits.MaxPressure;
        double sum = 0;
        foreach (int node in load.Fire is null ? Judged : JudgedIn(load.Fire.Value))
        {
            double pressure = trial.Pressure(node);
            double needed = isFire ? Limits.FirePressure : minPressures[node];
            double lack = Math.Max(needed - pressure, pressure - allowed) + margin;
            if (lack <= 0)
                continue;
            if (!trial.IsCutOff(node))
            {
                sum += lack;
                bool isLow = pressure < needed + margin;
                string check = isLow ? "low pressure" : "high pressure";
                findings?.Add(InCase(Finding.AtNode(check, Id(node), pressure, isLow ? needed : allowed), load));
            }
            else if (trial.State.FixedOutflow[node] != 0)
            {
                sum += MetresPerCutOff;
                findings?.Add(InCase(Finding.AtNode("cut off", Id(node), 0, needed), load));
            }
        }
        return sum;
    }

    private double HighVelocityShortfall(TrialNetwork trial, double[] diameters, LoadCase load, WorstFindings? findings)
    {
        double allowed = load.Fire is null ? Limits.MaxVelocity : Limits.FireVelocity;
        if (double.IsInfinity(allowed))
            return 0;
        double sum = 0;
        foreach (int link in Pipes)
        {
            double velocity = trial.Velocity(link, diameters[link]);
            if (velocity <= allowed)
                continue;
            sum += MetresPerVelocity * (velocity - allowed);
            findings?.Add(InCase(Finding.InPipe("high velocity", Network.LinkAt(link).Id, velocity, allowed), load));
        }
        return sum;
    }
}

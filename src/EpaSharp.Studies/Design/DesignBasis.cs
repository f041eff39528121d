using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Design;

/// <summary>The least velocity holds only at the peak, and a fire has limits of its own.</summary>
internal enum Moment
{
    Peak,
    Fire,
    Other,
}

/// <summary>A network at its peak hour, and the limits on each of its junctions and pipes. It never changes, and serves every thread.</summary>
internal sealed class DesignBasis
{
    /// <summary>The metres of pressure that 1 m/s outside its limits counts as.</summary>
    private const double MetresPerVelocity = 10;

    /// <summary>The share of its range by which a tank may end a run below its first level.</summary>
    private const double TankSlack = 0.25;

    private readonly double[] least;
    private readonly int[] hydrants;

    public DesignBasis(Network model, DesignLimits limits)
    {
        (Network, Limits) = (new(model), limits);
        if (Network.JunctionCount == 0)
            throw new Text.InputException("the model has no junction to judge.", model.SourcePath);
        Intact = new(Network, null, limits.Hour is { } hour ? (long)Math.Round(3600 * hour) : Network.Demands.PeakTime());
        Judged =
        [
            .. Network
                .NodeOf.Take(Network.JunctionCount)
                .Where(node => Intact.State.Demand[node] > 0 || !(limits.IsOfCustomersOnly || Intact.State.IsRemoved[node])),
        ];
        Pipes = [.. Network.LinkOf.Where(link => Network.LinkAt(link) is Pipe)];
        least =
        [
            .. Enumerable
                .Range(0, Network.JunctionCount)
                .Select(node => limits.OwnMinimums.GetValueOrDefault(Network.NodeAt(node).Id, limits.MinPressure)),
        ];
        Fires = [.. limits.Fires.Select(hydrants => Array.ConvertAll(hydrants, Network.Node))];
        hydrants = limits.HydrantBore > 0 ? [.. Fires.SelectMany(fire => fire).Distinct()] : [];
        Roughness = [.. Enumerable.Range(0, Network.LinkCount).Select(link => (Network.LinkAt(link) as Pipe)?.Roughness ?? 0)];
        Horizon =
            limits.Hour is null && Array.Exists(Network.Tanks, tank => tank is not null)
                ? Math.Min(Network.Times.Duration, DemandSchedule.Week)
                : 0;
        RunStart = Horizon > 0 ? new(Network, Intact.State.Settings) : null;
    }

    public CompiledNetwork Network { get; }

    public DesignLimits Limits { get; }

    public IntactState Intact { get; }

    /// <summary>These three hold the solver's numbers, in the model's order.</summary>
    public int[] Judged { get; }

    public int[] Pipes { get; }

    public int[][] Fires { get; }

    /// <summary>By link.</summary>
    public double[] Roughness { get; }

    /// <summary>The seconds over which sizes are tried; 0 if the peak alone tells, as it does without tanks.</summary>
    public long Horizon { get; }

    public HydraulicState? RunStart { get; }

    public IEnumerable<string> MissedPeak => Limits.Hour is null ? Network.Demands.MissedPeak(Intact.Time, "--hour") : [];

    public string NameOf(int[] fire) => string.Join('+', fire.Select(node => Network.NodeAt(node).Id));

    /// <summary>Each centimetre that a hydrant's widest pipe lacks counts as a metre.</summary>
    public double HydrantShortfall(double[] diameters, List<Finding>? findings)
    {
        double sum = 0;
        foreach (int node in hydrants)
        {
            double widest = 1e-6;
            foreach (int link in Intact.State.Graph.LinksAt(node))
                widest = Math.Max(widest, diameters[link] * Units.MillimetresPerFoot + 1e-6);
            sum += Math.Max(0, Limits.HydrantBore - widest) / 10;
            if (widest < Limits.HydrantBore)
                findings?.Add(new("hydrant on a small pipe", Network.NodeAt(node).Id, false, widest, Limits.HydrantBore, "mm"));
        }
        return sum;
    }

    /// <summary>A design must not get through its run by emptying the tanks.</summary>
    public double TankShortfall(TrialNetwork trial, double margin, List<Finding>? findings)
    {
        double sum = 0;
        for (int node = Network.JunctionCount; node < Network.NodeCount; node++)
        {
            if (Network.TankAt(node) is not { } tank)
                continue;
            double level = trial.Pressure(node),
                needed = (RunStart!.Pressure(node) - TankSlack * (tank.MaxHead - tank.MinHead)) * Units.MetresPerFoot;
            sum += Math.Max(0, needed + margin - level);
            if (level < needed + margin)
                findings?.Add(new("tank ends low", Network.NodeAt(node).Id, false, level, needed, "m"));
        }
        return sum;
    }

    /// <summary>The sum of all that a solved network lacks, in m, where pressures must clear their limits by a margin. Diameters are in feet, by link.</summary>
    public double Shortfall(TrialNetwork trial, double[] diameters, Moment moment, double margin, List<Finding>? findings = null)
    {
        bool isFire = moment == Moment.Fire;
        double sum = 0,
            most = isFire ? double.PositiveInfinity : Limits.MaxPressure,
            slowest = moment == Moment.Peak ? Limits.MinVelocity : 0,
            fastest = isFire ? Limits.FireVelocity : Limits.MaxVelocity;
        foreach (int node in Judged)
        {
            double pressure = trial.Pressure(node),
                needed = isFire ? Limits.FirePressure : least[node],
                lack = Math.Max(needed - pressure, pressure - most) + margin;
            if (lack <= 0)
                continue;
            sum += lack;
            findings?.Add(
                new(
                    pressure < needed + margin ? "low pressure" : "high pressure",
                    Network.NodeAt(node).Id,
                    false,
                    pressure,
                    pressure < needed + margin ? needed : most,
                    "m"
                )
            );
        }
        if (slowest == 0 && double.IsInfinity(fastest))
            return sum;
        foreach (int link in Pipes)
        {
            double velocity = trial.Velocity(link, diameters[link]),
                lack = Math.Max(slowest - velocity, velocity - fastest);
            if (lack <= 0 || !trial.State.IsOpen(link))
                continue;
            sum += MetresPerVelocity * lack;
            findings?.Add(
                new(
                    velocity < slowest ? "low velocity" : "high velocity",
                    Network.LinkAt(link).Id,
                    true,
                    velocity,
                    velocity < slowest ? slowest : fastest,
                    "m/s"
                )
            );
        }
        return sum;
    }
}

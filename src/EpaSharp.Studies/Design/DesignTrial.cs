using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Design;

/// <summary>One thread's means of trying diameters against a network's limits, at the peak and in some fires.</summary>
internal sealed class DesignTrial
{
    /// <summary>The shortfall of a design that has no solution.</summary>
    private const double Unsolved = 1e12;

    private readonly DesignBasis basis;
    private readonly List<Case> cases = [];
    private readonly double[] diameters;

    /// <summary>A control on pressure does not switch back, so it must not carry over from one design to the next.</summary>
    private readonly bool remembers;

    public DesignTrial(DesignBasis basis)
    {
        (this.basis, diameters, remembers) = (
            basis,
            [.. basis.Network.Diameter],
            Array.Exists(basis.Network.Controls, control => control.WatchesPressure)
        );
        Add([]);
    }

    public long Solves { get; private set; }

    /// <summary>A fire at these junctions.</summary>
    public void Add(int[] hydrants)
    {
        cases.Add(new(new(basis.RunStart ?? basis.Intact.State), hydrants, []));
        Restart(cases[^1]);
    }

    public void Set(int link, double millimetres)
    {
        diameters[link] = millimetres / Units.MillimetresPerFoot;
        foreach (var each in cases)
        {
            if (each.Changed.Count <= diameters.Length)
                each.Changed.Add(link);
        }
    }

    /// <summary>In m over all the cases, but no further than what is allowed. Pressures must clear their limits by the margin.</summary>
    public double Shortfall(double allowed, double margin, List<Finding>? findings = null) =>
        basis.HydrantShortfall(diameters, findings)
        + (basis.RunStart is null ? AtPeak(allowed, margin, findings) : OverTime(allowed, margin, findings));

    /// <summary>What each of all the fires lacks. They share one copy of the network.</summary>
    public double[] FireShortfalls(List<Finding>? findings = null)
    {
        var (peak, fire) = (cases[0].Trial, new TrialNetwork(basis.Intact.State));
        if (basis.Fires.Length > 0 && basis.RunStart is not null)
            OverTime(double.PositiveInfinity, 0, null, until: basis.Intact.Time);
        else if (basis.Fires.Length > 0)
            AtPeak(0, 0, null);
        return Array.ConvertAll(basis.Fires, hydrants => Burn(peak, fire, hydrants, 0, findings));
    }

    private void Apply(TrialNetwork trial, int link) => trial.SetPipe(link, diameters[link], basis.Roughness[link]);

    private void Restart(Case each)
    {
        each.Trial.Reset();
        foreach (int link in basis.Pipes)
            Apply(each.Trial, link);
        each.Trial.Draw(each.Hydrants, basis.Limits.FireFlow);
        each.Changed.Clear();
    }

    private double Judge(TrialNetwork trial, int[] hydrants, Moment moment, double margin, List<Finding>? findings)
    {
        int before = findings?.Count ?? 0;
        Solves++;
        bool isSolved = trial.Solver.Solve().IsBalanced;
        double lack = isSolved ? basis.Shortfall(trial, diameters, moment, margin, findings) : Unsolved;
        if (!isSolved)
            findings?.Add(new("no solution", basis.Network.NodeAt(hydrants.FirstOrDefault()).Id, false));
        for (int i = before; i < findings?.Count && hydrants.Length > 0; i++)
            findings[i] = findings[i] with { Fire = basis.NameOf(hydrants) };
        return lack;
    }

    private double Burn(TrialNetwork peak, TrialNetwork fire, int[] hydrants, double margin, List<Finding>? findings)
    {
        fire.State.CopyFrom(peak.State);
        foreach (int link in basis.Pipes)
            Apply(fire, link);
        fire.Draw(hydrants, basis.Limits.FireFlow);
        return Judge(fire, hydrants, Moment.Fire, margin, findings);
    }

    /// <summary>Each case goes on from its last solution, with only the changed pipes set again.</summary>
    private double AtPeak(double allowed, double margin, List<Finding>? findings)
    {
        double sum = 0;
        foreach (var each in cases)
        {
            if (remembers || each.Changed.Count > diameters.Length)
                Restart(each);
            foreach (int link in each.Changed)
                Apply(each.Trial, link);
            each.Changed.Clear();
            double lack = Judge(each.Trial, each.Hydrants, each.Hydrants.Length > 0 ? Moment.Fire : Moment.Peak, margin, findings);
            if (lack == Unsolved)
                Restart(each);
            if ((sum += lack) >= allowed)
                break;
        }
        return sum;
    }

    /// <summary>At one moment a tank is an endless source, on which a design could live while starving its mains. So the whole run is made.</summary>
    private double OverTime(double allowed, double margin, List<Finding>? findings, long? until = null)
    {
        Restart(cases[0]);
        var (trial, sum, peak) = (cases[0].Trial, 0.0, basis.Intact.Time);
        var stepper = new TimeStepper(trial.State);
        for (long time = 0, end = until ?? basis.Horizon; ; time += stepper.Advance(time, (time < peak ? peak : end) - time))
        {
            int before = findings?.Count ?? 0;
            stepper.Operation.Prepare(time);
            sum += Judge(trial, [], time == peak ? Moment.Peak : Moment.Other, margin, findings);
            for (int i = before; i < findings?.Count; i++)
                findings[i] = findings[i] with { Time = Numbers.Clock(time) };
            for (int i = 1; i < cases.Count && time == peak && sum < allowed; i++)
                sum += Burn(trial, cases[i].Trial, cases[i].Hydrants, margin, findings);
            if (sum >= Math.Min(allowed, Unsolved))
                return sum;
            if (time >= end)
                return sum + basis.TankShortfall(trial, margin, findings);
            trial.Solver.SettleFlows();
            stepper.Operation.MeasureStorage();
        }
    }

    private sealed record Case(TrialNetwork Trial, int[] Hydrants, List<int> Changed);
}

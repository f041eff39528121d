using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Simulating;

namespace EpaSharp.Files.Models;

/// <summary>The totals of a run. Its results at each time are in its files, or can be had from a <see cref="Simulation"/>.</summary>
public sealed class RunResult
{
    internal RunResult(NetworkRun simulation)
    {
        Warnings = [.. simulation.Warnings];
        Steps = simulation.Steps;
        UnbalancedSteps = simulation.UnbalancedSteps;
        FlowBalanceRatio = simulation.FlowBalance.Ratio;
        MassBalanceRatio = simulation.Quality?.Balance().Ratio;
        Pumps = [.. simulation.Energy.Usage().Select(usage => new PumpResult(usage, simulation.Network.Model))];
        DemandCharge = simulation.Energy.DemandCharge;
    }

    /// <summary>All that went amiss, each with its element and first time.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>How many times were solved.</summary>
    public int Steps { get; }

    /// <summary>How many of those did not converge, in a model that asks to go on regardless.</summary>
    public int UnbalancedSteps { get; }

    /// <summary>The water that left or was stored, over the water that entered.</summary>
    public double FlowBalanceRatio { get; }

    /// <summary>The same for the mass that water quality follows; null without that analysis.</summary>
    public double? MassBalanceRatio { get; }

    /// <summary>In the model's order.</summary>
    public ImmutableArray<PumpResult> Pumps { get; }

    /// <summary>The charge for the highest power of all pumps together.</summary>
    public double DemandCharge { get; }
}

/// <summary>One pump over a whole run.</summary>
public sealed class PumpResult
{
    /// <summary>The US gallon is 3.785411784 L by definition.</summary>
    private const double CubicMetresPerMillionGallons = 3785.411784;

    internal PumpResult(PumpUsage usage, Network model)
    {
        Id = model.Links[usage.Link].Id;
        UtilizationPercent = usage.Utilization;
        EfficiencyPercent = usage.Efficiency;
        KilowattHoursPerCubicMetre = usage.EnergyPerVolume / (model.Units.IsMetric ? 1 : CubicMetresPerMillionGallons);
        MeanKilowatts = usage.MeanKilowatts;
        PeakKilowatts = usage.PeakKilowatts;
        CostPerDay = usage.CostPerDay;
    }

    /// <summary>Its ID.</summary>
    public string Id { get; }

    /// <summary>How much of the time it ran.</summary>
    public double UtilizationPercent { get; }

    /// <summary>Its mean efficiency while it ran.</summary>
    public double EfficiencyPercent { get; }

    /// <summary>Its mean energy for the water that it lifted, whatever the model's units.</summary>
    public double KilowattHoursPerCubicMetre { get; }

    /// <summary>Its mean power while it ran.</summary>
    public double MeanKilowatts { get; }

    /// <summary>Its highest power.</summary>
    public double PeakKilowatts { get; }

    /// <summary>Of its energy.</summary>
    public double CostPerDay { get; }
}

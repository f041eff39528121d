namespace EpaSharp.Model;

/// <summary>The friction law of all pipes.</summary>
public enum HeadLossFormula
{
    /// <summary>Roughness is the coefficient C.</summary>
    HazenWilliams,

    /// <summary>Roughness is a height.</summary>
    DarcyWeisbach,

    /// <summary>Roughness is Manning's n.</summary>
    ChezyManning,
}

/// <summary>The hydraulic part of [OPTIONS], with EPANET's defaults.</summary>
public sealed record HydraulicOptions
{
    /// <summary>The least gap between the minimum and the required pressure.</summary>
    internal const double MinPressureRange = 0.1;

    /// <summary>Also chooses between US and metric units for everything else. Changing it converts no numbers.</summary>
    public FlowUnits FlowUnits { get; init; } = FlowUnits.Gpm;

    /// <summary>If null, psi with US flow units and metres with metric ones.</summary>
    public PressureUnits? PressureUnits { get; init; }

    /// <summary>The friction law.</summary>
    public HeadLossFormula HeadLoss { get; init; }

    /// <summary>Density relative to water at 4 °C.</summary>
    public double SpecificGravity { get; init; } = 1;

    /// <summary>Kinematic viscosity relative to water at 20 °C; a value up to 0.001 is taken as ft²/s or m²/s.</summary>
    public double Viscosity { get; init; } = 1;

    /// <summary>The pattern of demands that name none. If no pattern has this ID, they are constant.</summary>
    public string DefaultPattern { get; init; } = "1";

    /// <summary>Multiplies every demand.</summary>
    public double DemandMultiplier { get; init; } = 1;

    /// <summary>Whether demand falls with pressure (EPANET's PDA).</summary>
    public bool IsPressureDriven { get; init; }

    /// <summary>Below this pressure a pressure-driven demand gets nothing.</summary>
    public double MinimumPressure { get; init; }

    /// <summary>From this pressure up a pressure-driven demand is met in full.</summary>
    public double RequiredPressure { get; init; } = MinPressureRange;

    /// <summary>The power of pressure in a pressure-driven demand.</summary>
    public double PressureExponent { get; init; } = 0.5;

    /// <summary>The power of pressure in an emitter's flow.</summary>
    public double EmitterExponent { get; init; } = 0.5;

    /// <summary>Whether emitters draw water in under negative pressure.</summary>
    public bool EmitterBackflow { get; init; } = true;

    /// <summary>The most iterations of one solve.</summary>
    public int Trials { get; init; } = 200;

    /// <summary>The relative change of flows that ends a solve. As in EPANET, it is held between 0.00001 and 0.1.</summary>
    public double Accuracy { get; init; } = 0.001;

    /// <summary>If null, an unbalanced solve stops the run. Otherwise it gets this many more trials with statuses frozen.</summary>
    public int? UnbalancedTrials { get; init; }

    /// <summary>If not 0, the largest error in any link's head loss that a solve may end with.</summary>
    public double HeadErrorLimit { get; init; }

    /// <summary>If not 0, the largest change in any flow that a solve may end with.</summary>
    public double FlowChangeLimit { get; init; }

    /// <summary>Trials between checks of pumps, check valves, flow control valves and tanks.</summary>
    public int CheckFrequency { get; init; } = 2;

    /// <summary>The trial after which those checks wait for convergence.</summary>
    public int MaxCheck { get; init; } = 10;

    /// <summary>If not 0, the relative flow change below which steps are damped and pressure valves are checked.</summary>
    public double DampLimit { get; init; }

    /// <summary>EPANET raises a file's accuracy to this. Its toolkit allows a finer one.</summary>
    internal double FinestAccuracy { get; init; } = 1e-5;

    /// <summary>
    /// Whether the pressure limits may be closer than <see cref="MinPressureRange"/>. The toolkit leaves them so after a change of
    /// units, and takes any limits for fixed demands.
    /// </summary>
    internal bool HasFreePressureLimits { get; init; }

    /// <summary>Whether the demand multiplier may be 0, as the toolkit allows and a file does not.</summary>
    internal bool MayHaveNoDemand { get; init; }

    /// <summary>HTOL, always in ft.</summary>
    internal double StatusHeadTolerance { get; init; } = 0.0005;

    /// <summary>QTOL, always in cfs.</summary>
    internal double StatusFlowTolerance { get; init; } = 0.0001;

    /// <summary>RQTOL, always in ft per cfs.</summary>
    internal double MinGradient { get; init; } = 1e-7;

    internal (bool IsUsed, string Path)? HydraulicsFile { get; init; }

    internal string? MapFile { get; init; }

    internal double BoundedAccuracy => Math.Clamp(Accuracy, FinestAccuracy, 0.1);
}

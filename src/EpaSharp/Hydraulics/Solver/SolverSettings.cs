using EpaSharp.Model;

namespace EpaSharp.Hydraulics;

/// <summary>Demand is met in proportion to ((p − Minimum)/(Required − Minimum))^Exponent, with pressures in ft.</summary>
internal sealed record PressureDemand(double Minimum, double Required, double Exponent)
{
    /// <summary>The junctions that need a pressure of their own in place of <see cref="Required"/>, in the solver's numbering.</summary>
    public ImmutableDictionary<int, double> OwnRequired { get; init; } = ImmutableDictionary<int, double>.Empty;

    public double HighestRequired => OwnRequired.Values.Append(Required).Max();

    public static PressureDemand? Of(Network model)
    {
        var options = model.Options;
        if (!options.IsPressureDriven)
            return null;
        double perFoot = model.Units.Pressure;
        return new PressureDemand(
            options.MinimumPressure / perFoot,
            options.RequiredPressure / perFoot,
            options.PressureExponent
        );
    }

    public double RequiredAt(int node) => OwnRequired.GetValueOrDefault(node, Required);

    /// <summary>The share of its demand that a junction gets at a pressure.</summary>
    public double ShareAt(int node, double pressure) =>
        Math.Pow(Math.Clamp((pressure - Minimum) / (RequiredAt(node) - Minimum), 0, 1), Exponent);
}

/// <summary>Where fires may draw water. A hydrant gives the share √(p/FullPressure) of what is wanted, and no more than all.</summary>
/// <param name="Junctions">In the solver's numbering.</param>
/// <param name="FullPressure">In ft.</param>
internal sealed record Hydrants(int[] Junctions, double FullPressure);

/// <summary>What the solver is to solve for, and by which path.</summary>
/// <param name="Options">The limits on trials and the timing of status checks.</param>
/// <param name="Demand">Null for fixed demands.</param>
/// <param name="HeadTolerance">
/// If 0, the solver takes EPANET's path: at a model's own accuracy the answer depends on it. Otherwise it goes its own way,
/// until no link's head loss is in error by more than this many feet.
/// </param>
internal sealed record SolverSettings(HydraulicOptions Options, PressureDemand? Demand, double HeadTolerance)
{
    /// <summary>Fixed demands are held to 0.01 mm, because treatments rank their pressures; others to 0.1 mm.</summary>
    private const double RankingTolerance = 1e-5 / Units.MetresPerFoot;
    private const double DemandTolerance = 1e-4 / Units.MetresPerFoot;

    /// <summary>How customers share the water where only inflows reach; null if a negative demand is no source.</summary>
    public PressureDemand? InflowSharing { get; init; }

    /// <summary>Null if there are no fires.</summary>
    public Hydrants? Hydrants { get; init; }

    public bool FollowsEpanet => HeadTolerance == 0;

    /// <summary>Within the bounds that EPANET puts on it.</summary>
    public double Accuracy => Options.BoundedAccuracy;

    public static SolverSettings ForRun(Network model) => new(model.Options, PressureDemand.Of(model), 0);

    /// <summary>Of the model's options only the physical ones apply, and emitters draw no water in.</summary>
    public static SolverSettings ForStudy(Network model, PressureDemand? demand) =>
        new(
            new HydraulicOptions
            {
                EmitterExponent = model.Options.EmitterExponent,
                EmitterBackflow = false,
                Trials = 100,
            },
            demand,
            demand is null ? RankingTolerance : DemandTolerance
        );
}

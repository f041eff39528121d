using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Design;

/// <summary>
/// What a design must meet, in m, m/s and L/s. The defaults are those of Boumessenegh's course on distribution networks.
/// As it comes, it holds only the least pressure.
/// </summary>
public sealed record DesignLimits
{
    /// <summary>In L/s: the most that a hydrant is ever tried at.</summary>
    internal const double MaxFireFlow = 5000;

    /// <summary>The last step of the course's table, which is carried on beyond it.</summary>
    private const double MetresPerFurtherStorey = 4;

    /// <summary>The course's table, from one storey.</summary>
    private static readonly double[] PressuresByStoreys = [18, 22, 26, 31, 36, 40, 44];

    /// <summary>The course's full set: 10 to 60 m, and 0.5 to 1.5 m/s.</summary>
    public static DesignLimits Recommended { get; } =
        new()
        {
            MaxPressure = 60,
            MinVelocity = 0.5,
            MaxVelocity = 1.5,
        };

    /// <summary>At every step.</summary>
    public double MinPressure { get; init; } = 10;

    /// <summary>Takes the place of <see cref="MinPressure"/> at the junctions that it lists, by ID.</summary>
    public ImmutableDictionary<string, double> MinPressureByJunction { get; init; } =
        ImmutableDictionary<string, double>.Empty;

    /// <summary>At every step. Infinite for no limit.</summary>
    public double MaxPressure { get; init; } = double.PositiveInfinity;

    /// <summary>Whether junctions with no demand are free of the limits on pressure.</summary>
    public bool JudgesCustomersOnly { get; init; }

    /// <summary>Each pipe must reach it at some step.</summary>
    public double MinVelocity { get; init; }

    /// <summary>At every step. Infinite for no limit.</summary>
    public double MaxVelocity { get; init; } = double.PositiveInfinity;

    /// <summary>Each fire is the IDs of the junctions whose hydrants run together. It is tried at every step.</summary>
    public ImmutableArray<ImmutableArray<string>> Fires { get; init; } = [];

    /// <summary>At each hydrant.</summary>
    public double FireFlow { get; init; } = 17;

    /// <summary>The least pressure anywhere in a fire.</summary>
    public double FirePressure { get; init; } = 10;

    /// <summary>The greatest velocity in a fire.</summary>
    public double FireVelocity { get; init; } = 2.5;

    /// <summary>In mm: some pipe at each hydrant must have this nominal diameter.</summary>
    public double HydrantDiameter { get; init; } = 90;

    /// <summary>False where junctions only stand in for hydrants, so that neither their pipes nor their spacing is checked.</summary>
    public bool ChecksHydrants { get; init; } = true;

    /// <summary>The one hour of the model's run that is judged; every step if null.</summary>
    public double? Hour { get; init; }

    /// <summary>The pressure in metres that buildings of so many storeys need: 18 for one, and 44 for seven.</summary>
    public static double PressureForStoreys(int storeys)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(storeys, 1);
        int tabulated = Math.Min(storeys, PressuresByStoreys.Length);
        return PressuresByStoreys[tabulated - 1] + MetresPerFurtherStorey * (storeys - tabulated);
    }

    internal void Validate(Network model)
    {
        ArgumentNullException.ThrowIfNull(MinPressureByJunction);
        if (!model.Nodes.Any(node => node is Junction))
            throw new InputException("the model has no junction to judge.", model.SourcePath);
        SettingRange.Require("min_pressure", MinPressure, min: 0);
        if (!(MinPressure < MaxPressure))
        {
            throw new InputException(
                Invariant($"the least pressure of {MinPressure:G4} m must be below the greatest, {MaxPressure:G4} m.")
            );
        }
        foreach (var (id, pressure) in MinPressureByJunction)
        {
            SettingChecks.Element<Junction>(model, id, "min_pressure_by_junction");
            SettingRange.Require("min_pressure_by_junction", pressure, min: 0);
        }
        SettingChecks.Velocities(MinVelocity, MaxVelocity);
        foreach (var hydrants in SettingChecks.Initialized(Fires))
        {
            if (hydrants.IsDefaultOrEmpty || hydrants.Distinct().Count() < hydrants.Length)
                throw new InputException("a fire needs at least one hydrant, and each of them only once.");
            foreach (string id in hydrants)
                SettingChecks.Element<Junction>(model, id, "hydrants");
        }
        SettingRange.Require("fire_flow", FireFlow, 0.01, MaxFireFlow);
        SettingRange.Require("fire_pressure", FirePressure, min: 0);
        SettingRange.Require("fire_velocity", FireVelocity, 0.01, double.PositiveInfinity);
        SettingRange.Require("hydrant_diameter", HydrantDiameter, min: 0);
        SettingRange.Require("hour", Hour, 0, SettingChecks.HoursInYear);
    }
}

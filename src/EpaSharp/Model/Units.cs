namespace EpaSharp.Model;

/// <summary>The unit of flow. The first five make a model's other units US customary, and the rest metric.</summary>
public enum FlowUnits
{
    /// <summary>Cubic feet per second.</summary>
    Cfs,

    /// <summary>US gallons per minute.</summary>
    Gpm,

    /// <summary>Million US gallons per day.</summary>
    Mgd,

    /// <summary>Million imperial gallons per day.</summary>
    Imgd,

    /// <summary>Acre-feet per day.</summary>
    Afd,

    /// <summary>Litres per second.</summary>
    Lps,

    /// <summary>Litres per minute.</summary>
    Lpm,

    /// <summary>Megalitres per day.</summary>
    Mld,

    /// <summary>Cubic metres per hour.</summary>
    Cmh,

    /// <summary>Cubic metres per day.</summary>
    Cmd,

    /// <summary>Cubic metres per second.</summary>
    Cms,
}

internal static class FlowUnitSystems
{
    public static bool IsMetric(this FlowUnits units) =>
        units is not (FlowUnits.Cfs or FlowUnits.Gpm or FlowUnits.Mgd or FlowUnits.Imgd or FlowUnits.Afd);
}

/// <summary>The unit of pressure.</summary>
public enum PressureUnits
{
    /// <summary>Pounds per square inch.</summary>
    Psi,

    /// <summary>Kilopascals.</summary>
    Kpa,

    /// <summary>Metres of head.</summary>
    Meters,

    /// <summary>Bars.</summary>
    Bar,

    /// <summary>Feet of head.</summary>
    Feet,
}

/// <summary>
/// A model's units per unit of the engine, which works in feet and seconds. The factors are rounded as EPANET rounds
/// them, because its answers depend on that.
/// </summary>
internal sealed class Units
{
    public const double MetresPerFoot = 0.3048;
    public const double LitresPerCubicFoot = 28.317;
    public const double PsiPerFoot = 0.4333;
    public const double KilowattsPerHorsepower = 0.7457;
    public const double MillimetresPerFoot = 1000 * MetresPerFoot;
    public const double GpmPerCfs = 448.831;
    public const double KpaPerPsi = 6.895;
    public const double BarPerPsi = 0.068948;

    /// <summary>Of water at 20 °C, in ft²/s.</summary>
    public const double WaterViscosity = 1.1e-5;

    /// <summary>Of chlorine in water at 20 °C, in ft²/s.</summary>
    public const double ChlorineDiffusivity = 1.3e-8;

    /// <summary>Up to this, a viscosity in a file is absolute, and above it relative.</summary>
    public const double MaxAbsoluteViscosity = 1e-3;

    /// <summary>The same for a diffusivity.</summary>
    public const double MaxAbsoluteDiffusivity = 1e-4;

    public Units(HydraulicOptions options)
    {
        FlowUnits = options.FlowUnits;
        IsMetric = FlowUnits.IsMetric();
        PressureUnits = options.PressureUnits ?? (IsMetric ? PressureUnits.Meters : PressureUnits.Psi);
        double psi = PsiPerFoot * options.SpecificGravity;
        (Flow, FlowName) = FlowUnits switch
        {
            FlowUnits.Cfs => (1, "cfs"),
            FlowUnits.Gpm => (GpmPerCfs, "gpm"),
            FlowUnits.Mgd => (0.64632, "mgd"),
            FlowUnits.Imgd => (0.5382, "Imgd"),
            FlowUnits.Afd => (1.9837, "a-f/d"),
            FlowUnits.Lps => (LitresPerCubicFoot, "L/s"),
            FlowUnits.Lpm => (1699.0, "Lpm"),
            FlowUnits.Mld => (2.4466, "ML/d"),
            FlowUnits.Cmh => (101.94, "m3/h"),
            FlowUnits.Cmd => (2446.6, "m3/d"),
            _ => (0.028317, "m3/s"),
        };
        Length = IsMetric ? MetresPerFoot : 1;
        Diameter = IsMetric ? MillimetresPerFoot : 12;
        Roughness = options.HeadLoss == HeadLossFormula.DarcyWeisbach ? 1000 * Length : 1;
        Power = IsMetric ? KilowattsPerHorsepower : 1;
        EmitterPressure = IsMetric ? MetresPerFoot : psi;
        (Pressure, PressureName) = PressureUnits switch
        {
            PressureUnits.Psi => (psi, "psi"),
            PressureUnits.Kpa => (KpaPerPsi * psi, "kPa"),
            PressureUnits.Bar => (BarPerPsi * psi, "bar"),
            PressureUnits.Meters => (MetresPerFoot, "m"),
            _ => (1, "ft"),
        };
    }

    public FlowUnits FlowUnits { get; }
    public PressureUnits PressureUnits { get; }
    public bool IsMetric { get; }
    public double Flow { get; }
    public double Length { get; }
    public double Diameter { get; }
    public double Pressure { get; }
    public double Power { get; }
    public double Volume => Length * Length * Length;

    /// <summary>Only that of Darcy-Weisbach has a unit: thousandths of a foot, or mm.</summary>
    public double Roughness { get; }

    /// <summary>Emitters are rated in psi or metres, whatever the model's unit of pressure.</summary>
    public double EmitterPressure { get; }

    public string FlowName { get; }

    public string PressureName { get; }

    public string LengthName => IsMetric ? "m" : "ft";

    public double SettingOf(Link link) =>
        link switch
        {
            Valve { Type: ValveType.Prv or ValveType.Psv or ValveType.Pbv } => Pressure,
            Valve { Type: ValveType.Fcv } => Flow,
            _ => 1,
        };

    public double Viscosity(double given) =>
        given > MaxAbsoluteViscosity ? given * WaterViscosity : given / (Length * Length);

    public double Diffusivity(double given) =>
        given > MaxAbsoluteDiffusivity ? given * ChlorineDiffusivity : given / (Length * Length);

    /// <summary>What a model must give for a viscosity relative to water's, since a small number is read as absolute.</summary>
    public double GivenViscosity(double relative) =>
        relative > MaxAbsoluteViscosity ? relative : relative * WaterViscosity * Length * Length;

    public double GivenDiffusivity(double relative) =>
        relative > MaxAbsoluteDiffusivity ? relative : relative * ChlorineDiffusivity * Length * Length;

    public double ToMetres(double length) => IsMetric ? length : length * MetresPerFoot;

    public double ToMillimetres(double diameter) => IsMetric ? diameter : diameter * 25.4;
}

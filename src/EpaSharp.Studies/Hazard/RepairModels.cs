using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>The pipe and ground that a repair rate depends on, apart from the earthquake.</summary>
internal readonly record struct PipeSite(PipeMaterial Material, double DiameterMm);

/// <summary>A relation that gives repairs per km.</summary>
internal abstract class RepairModel
{
    private protected const double CmPerInch = 2.54, KmPerThousandFeet = 0.3048;

    private static readonly Dictionary<string, Func<Coefficients, RepairModel>> Known = new(StringComparer.OrdinalIgnoreCase)
    {
        ["ala"] = coefficients => new Ala(coefficients),
        ["hazus"] = coefficients => new Hazus(coefficients),
    };

    public static IEnumerable<string> Names => Known.Keys;

    public static RepairModel Named(string name, Coefficients coefficients) => Known.TryGetValue(name, out var create)
        ? create(coefficients)
        : throw new InputException($"there is no repair model \"{name}\".{Spelling.Suggest(name, Names)} The models are {string.Join(", ", Names)}.");

    /// <summary>From a peak ground velocity in cm/s.</summary>
    public abstract double Shaking(PipeSite site, double pgv);

    /// <summary>From a permanent ground deformation in cm.</summary>
    public abstract double Deformation(PipeSite site, double pgd);
}

/// <summary>American Lifelines Alliance, 2001: K1·0.00187·PGV and K2·1.06·PGD^0.319 per 1000 ft, in inches.</summary>
internal sealed class Ala(Coefficients coefficients) : RepairModel
{
    private readonly double[] k1 = coefficients.ByMaterial("ala.k1"), k2 = coefficients.ByMaterial("ala.k2");
    private readonly double shaking = coefficients["ala.shaking"], largeMm = coefficients["ala.large-mm"], k1LargeSteel = coefficients["ala.k1-large-steel"];
    private readonly double deformation = coefficients["ala.deformation"], exponent = coefficients["ala.deformation-exponent"];

    public override double Shaking(PipeSite site, double pgv) =>
        (site.Material == PipeMaterial.WeldedSteel && site.DiameterMm >= largeMm ? k1LargeSteel : k1[(int)site.Material])
        * shaking * pgv / CmPerInch / KmPerThousandFeet;

    public override double Deformation(PipeSite site, double pgd) =>
        k2[(int)site.Material] * deformation * Math.Pow(pgd / CmPerInch, exponent) / KmPerThousandFeet;
}

/// <summary>Hazus: 0.0001·PGV^2.25 with PGV in cm/s, and PGD^0.56 with PGD in inches; 0.3 of these for ductile pipe.</summary>
internal sealed class Hazus(Coefficients coefficients) : RepairModel
{
    private readonly double[] factor = coefficients.ByMaterial("hazus.factor");
    private readonly double shaking = coefficients["hazus.shaking"], shakingExponent = coefficients["hazus.shaking-exponent"];
    private readonly double deformation = coefficients["hazus.deformation"], exponent = coefficients["hazus.deformation-exponent"];

    public override double Shaking(PipeSite site, double pgv) => factor[(int)site.Material] * shaking * Math.Pow(pgv, shakingExponent);

    public override double Deformation(PipeSite site, double pgd) => factor[(int)site.Material] * deformation * Math.Pow(pgd / CmPerInch, exponent);
}

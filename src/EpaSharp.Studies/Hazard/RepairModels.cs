using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>
/// To add a repair model, write its class in this file and list its entry here. Help, study files, `coefficient` and the warnings
/// all follow from the entry. docs/methods.md gives each coefficient's source, and says which are unverified.
/// </summary>
internal static class RepairModels
{
    public static readonly RepairModelEntry[] All =
    [
        Ala.Entry,
        Hazus.Entry,
        JeonORourke.Entry,
        Isoyama.Entry,
        PowerLaw.Entry,
    ];
}

// Rows by material: cast iron, ductile iron, riveted steel, welded steel, concrete, asbestos cement, PVC, polyethylene.

/// <summary>American Lifelines Alliance, 2001: K1·0.00187·PGV and K2·1.06·PGD^0.319 per 1000 ft, in inches.</summary>
internal class Ala(Coefficients coefficients) : RepairModel
{
    public static readonly RepairModelEntry Entry = new("ala", coefficients => new Ala(coefficients))
    {
        OfShaking = new CoefficientTable()
            .Add("shaking", 0.00187)
            .AddByMaterial("k1", 1, 0.5, 1.3, 0.6, 1, 1, 0.5, 0.5)
            .Add("k1-large-steel", 0.15)
            .Add("k1-joint.cast-iron.rubber-gasket", 0.8)
            .Add("k1-joint.welded-steel.rubber-gasket", 0.7)
            .Add("k1-joint.welded-steel.screwed", 1.3)
            .Add("k1-joint.welded-steel.riveted", 1.3)
            .Add("k1-joint.asbestos-cement.rubber-gasket", 0.5)
            .Add("k1-joint.concrete.welded", 0.7)
            .Add("k1-joint.concrete.rubber-gasket", 0.8),
        OfDeformation = new CoefficientTable()
            .Add("deformation", 1.06)
            .Add("deformation-exponent", 0.319)
            .AddByMaterial("k2", 1, 0.5, 1, 1, 1, 1, 0.8, 0.5)
            .Add("k2-large-steel", 0.15)
            .Add("k2-joint.cast-iron.rubber-gasket", 0.8)
            .Add("k2-joint.cast-iron.restrained", 0.7)
            .Add("k2-joint.welded-steel.rubber-gasket", 0.7)
            .Add("k2-joint.asbestos-cement.rubber-gasket", 0.8)
            .Add("k2-joint.concrete.welded", 0.6)
            .Add("k2-joint.concrete.rubber-gasket", 0.7),
        OfBoth = new CoefficientTable().Add("large-mm", 400),
    };

    private readonly double shaking = coefficients["ala.shaking"];
    private readonly double[] k1 = coefficients.ByMaterial("ala.k1");
    private readonly double k1LargeSteel = coefficients["ala.k1-large-steel"];
    private readonly double deformation = coefficients["ala.deformation"];
    private readonly double deformationExponent = coefficients["ala.deformation-exponent"];
    private readonly double[] k2 = coefficients.ByMaterial("ala.k2");
    private readonly double k2LargeSteel = coefficients["ala.k2-large-steel"];
    private readonly double largeMm = coefficients["ala.large-mm"];
    private readonly Dictionary<(PipeMaterial, PipeJoint), double> k1ByJoint = coefficients.ByJoint("ala.k1-joint");
    private readonly Dictionary<(PipeMaterial, PipeJoint), double> k2ByJoint = coefficients.ByJoint("ala.k2-joint");

    /// <summary>Whether ALA's tables have this pair: as the joint that the material's own factors stand for, or as another.</summary>
    public bool Tabulates(PipeMaterial material, PipeJoint joint) =>
        joint == UsualJoint(material)
        || k1ByJoint.ContainsKey((material, joint))
        || k2ByJoint.ContainsKey((material, joint));

    public override double Shaking(PipeSite site, double pgv)
    {
        double factor = OfJoint(k1ByJoint, site) ?? (IsLargeSteel(site) ? k1LargeSteel : k1[(int)site.Material]);
        return factor * shaking * pgv / CmPerInch / KmPerThousandFeet;
    }

    public override double Deformation(PipeSite site, double pgd)
    {
        double factor = OfJoint(k2ByJoint, site) ?? (IsLargeSteel(site) ? k2LargeSteel : k2[(int)site.Material]);
        return factor * deformation * Math.Pow(pgd / CmPerInch, deformationExponent) / KmPerThousandFeet;
    }

    private static PipeJoint UsualJoint(PipeMaterial material) =>
        material switch
        {
            PipeMaterial.DuctileIron or PipeMaterial.Pvc => PipeJoint.RubberGasket,
            PipeMaterial.WeldedSteel or PipeMaterial.Polyethylene => PipeJoint.Welded,
            PipeMaterial.RivetedSteel => PipeJoint.Riveted,
            _ => PipeJoint.Cement,
        };

    private static double? OfJoint(Dictionary<(PipeMaterial, PipeJoint), double> factors, PipeSite site) =>
        site.Joint is { } joint && factors.TryGetValue((site.Material, joint), out double factor) ? factor : null;

    /// <summary>The low factors of large steel mains are those of their welds.</summary>
    private bool IsLargeSteel(PipeSite site) =>
        site is { Material: PipeMaterial.WeldedSteel, Joint: null or PipeJoint.Welded } && site.DiameterMm >= largeMm;
}

/// <summary>Hazus: 0.0001·PGV^2.25 with PGV in cm/s, and PGD^0.56 with PGD in inches; 0.3 of these for ductile pipe.</summary>
internal sealed class Hazus(Coefficients coefficients) : RepairModel
{
    public static readonly RepairModelEntry Entry = new("hazus", coefficients => new Hazus(coefficients))
    {
        OfShaking = new CoefficientTable().Add("shaking", 0.0001).Add("shaking-exponent", 2.25),
        OfDeformation = new CoefficientTable().Add("deformation", 1).Add("deformation-exponent", 0.56),
        OfBoth = new CoefficientTable().AddByMaterial("factor", 1, 0.3, 1, 0.3, 1, 1, 0.3, 0.3),
    };

    private readonly double shaking = coefficients["hazus.shaking"];
    private readonly double shakingExponent = coefficients["hazus.shaking-exponent"];
    private readonly double deformation = coefficients["hazus.deformation"];
    private readonly double deformationExponent = coefficients["hazus.deformation-exponent"];
    private readonly double[] factor = coefficients.ByMaterial("hazus.factor");

    public override double Shaking(PipeSite site, double pgv) =>
        factor[(int)site.Material] * shaking * Math.Pow(pgv, shakingExponent);

    public override double Deformation(PipeSite site, double pgd) =>
        factor[(int)site.Material] * deformation * Math.Pow(pgd / CmPerInch, deformationExponent);
}

/// <summary>Jeon and O'Rourke, 2005, with Cornell's fits for trunk lines: ln RR = a·ln PGV + b. Deformation follows ALA.</summary>
internal sealed class JeonORourke(Coefficients coefficients) : Ala(coefficients)
{
    public static new readonly RepairModelEntry Entry = new("jeon-orourke", coefficients => new JeonORourke(
        coefficients
    ))
    {
        OfShaking = new CoefficientTable()
            .AddByMaterial("slope", 1.21, 1.84, 1.41, 2.59, 2.59, 2.26, 1.84, 2.59)
            .AddByMaterial("intercept", -6.81, -9.40, -8.19, -14.16, -12.11, -11.01, -9.40, -14.16),
    };

    private readonly double[] slope = coefficients.ByMaterial("jeon-orourke.slope");
    private readonly double[] intercept = coefficients.ByMaterial("jeon-orourke.intercept");

    public override double Shaking(PipeSite site, double pgv) =>
        Math.Exp(intercept[(int)site.Material]) * Math.Pow(pgv, slope[(int)site.Material]);
}

/// <summary>
/// Isoyama, 2000: 0.00311·(PGV − 15)^1.3, times factors for material, diameter, ground and liquefaction. Where a deformation
/// is given, ALA's rate for it takes the place of the factor for liquefaction.
/// </summary>
internal sealed class Isoyama(Coefficients coefficients) : Ala(coefficients)
{
    public static new readonly RepairModelEntry Entry = new("isoyama", coefficients => new Isoyama(coefficients))
    {
        OfShaking = new CoefficientTable()
            .Add("rate", 3.11e-3)
            .Add("threshold", 15)
            .Add("exponent", 1.3)
            .Add("partial-liquefaction", 2)
            .Add("total-liquefaction", 2.4)
            .AddByMaterial("material", 1, 0.3, 0.3, 0.3, 1, 1.2, 1, 0.8)
            .Add("diameter.under-100", 1.6)
            .Add("diameter.under-200", 1)
            .Add("diameter.under-500", 0.8)
            .Add("diameter.larger", 0.5)
            .Add("ground.alluvial", 1)
            .Add("ground.stiff-alluvial", 0.4)
            .Add("ground.disturbed-hill", 1.1)
            .Add("ground.terrace", 1.5)
            .Add("ground.narrow-valley", 3.2),
    };

    private readonly double rate = coefficients["isoyama.rate"];
    private readonly double threshold = coefficients["isoyama.threshold"];
    private readonly double exponent = coefficients["isoyama.exponent"];
    private readonly double partialLiquefaction = coefficients["isoyama.partial-liquefaction"];
    private readonly double totalLiquefaction = coefficients["isoyama.total-liquefaction"];
    private readonly double[] materialFactor = coefficients.ByMaterial("isoyama.material");
    private readonly double under100Mm = coefficients["isoyama.diameter.under-100"];
    private readonly double under200Mm = coefficients["isoyama.diameter.under-200"];
    private readonly double under500Mm = coefficients["isoyama.diameter.under-500"];
    private readonly double larger = coefficients["isoyama.diameter.larger"];
    private readonly double[] landformFactor = Array.ConvertAll(Landforms.Names, name =>
        coefficients[$"isoyama.ground.{name}"]
    );

    public override double Shaking(PipeSite site, double pgv)
    {
        if (pgv <= threshold)
            return 0;
        double standardRate = rate * Math.Pow(pgv - threshold, exponent);
        return standardRate
            * materialFactor[(int)site.Material]
            * DiameterFactor(site.DiameterMm)
            * landformFactor[(int)(site.Ground.Landform ?? Landform.Alluvial)]
            * LiquefactionFactor(site.Ground);
    }

    private double DiameterFactor(double diameterMm) =>
        diameterMm switch
        {
            < 100 => under100Mm,
            < 200 => under200Mm,
            < 500 => under500Mm,
            _ => larger,
        };

    private double LiquefactionFactor(Ground ground) =>
        ground switch
        {
            { Pgd: > 0 } or { MovesByClass: true } => 1,
            { Liquefaction: >= 1 } => totalLiquefaction,
            { Liquefaction: > 0 } => partialLiquefaction,
            _ => 1,
        };
}

/// <summary>The user's own: a·PGV^b and c·PGD^d in cm/s and cm, times a factor for the material.</summary>
internal sealed class PowerLaw(Coefficients coefficients) : RepairModel
{
    public static readonly RepairModelEntry Entry = new("power", coefficients => new PowerLaw(coefficients))
    {
        OfShaking = new CoefficientTable().Add("shaking", NotGiven).Add("shaking-exponent", 1),
        OfDeformation = new CoefficientTable().Add("deformation", NotGiven).Add("deformation-exponent", 1),
        OfBoth = new CoefficientTable().AddByMaterial("factor", 1, 1, 1, 1, 1, 1, 1, 1),
    };

    private const double NotGiven = 0;

    private readonly double shaking = coefficients["power.shaking"];
    private readonly double shakingExponent = coefficients["power.shaking-exponent"];
    private readonly double deformation = coefficients["power.deformation"];
    private readonly double deformationExponent = coefficients["power.deformation-exponent"];
    private readonly double[] factor = coefficients.ByMaterial("power.factor");

    public override double Shaking(PipeSite site, double pgv) =>
        factor[(int)site.Material] * Required(shaking, "shaking") * Math.Pow(pgv, shakingExponent);

    public override double Deformation(PipeSite site, double pgd) =>
        factor[(int)site.Material] * Required(deformation, "deformation") * Math.Pow(pgd, deformationExponent);

    private static double Required(double value, string name)
    {
        if (value == NotGiven)
            throw new InputException(
                $"the repair model power needs the coefficients power.{name} and power.{name}-exponent."
            );
        return value;
    }
}

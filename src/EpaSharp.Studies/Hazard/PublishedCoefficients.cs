namespace EpaSharp.Studies.Hazard;

/// <summary>The empirical numbers of a study. docs/methods.md gives their sources, and says which are unverified.</summary>
/// <remarks>Rows by material: cast iron, ductile iron, riveted steel, welded steel, concrete, asbestos cement, PVC, polyethylene.</remarks>
internal static class PublishedCoefficients
{
    public static IReadOnlyDictionary<string, double> All { get; } = Tabulate();

    private static IReadOnlyDictionary<string, double> Tabulate()
    {
        var table = new CoefficientTable();
        AddDamageModel(table);
        foreach (var model in RepairModels.All)
        {
            table.AddUnder(model.Name, model.OfShaking);
            table.AddUnder(model.Name, model.OfDeformation);
            table.AddUnder(model.Name, model.OfBoth);
        }
        AddFragilities(table);
        table.AddUnder(HazusLiquefaction.Group, HazusLiquefaction.Published);

        // Beyer and Bommer: the larger horizontal component over the geometric mean of the two.
        table.Add("larger-component.pgv", 1.1);
        table.Add("larger-component.pga", 1.1);

        // The chance that a pipe breaks at a surface fault, by its offset.
        table.Add("crossing.to-30cm", 0.5);
        table.Add("crossing.to-60cm", 0.8);
        table.Add("crossing.beyond", 0.95);
        table.Add("crossing.continuous-per-m", 0.46);

        // The share of damages that are serious, in a study of leak areas.
        table.Add("serious.other", 0.15);
        table.Add("serious.ductile-iron", 0.04);
        table.Add("serious.liquefied", 0.5);

        // The wall's elasticity in Allievi's speed of a surge.
        table.AddByMaterial("allievi.k", 1, 0.6, 0.5, 0.5, 5, 4.4, 33, 111);

        // Jayaram and Baker: PGV as a period of 1 s. For PGA the range is 40.7 km where Vs30 is clustered.
        table.Add("scatter.range-km", 25.7);
        table.Add("scatter.pga-range-km", 8.5);

        // The factor on a junction's demand, from the repair rate of its small mains.
        table.Add("distribution.intercept", 0.9012);
        table.Add("distribution.intercept-per-psi", 0.0036);
        table.Add("distribution.slope", -0.877);
        table.Add("distribution.slope-per-psi", 0.0248);
        return table.Values;
    }

    /// <summary>GIRAFFE's chances of a break and of each type of leak, and the sizes of its openings.</summary>
    private static void AddDamageModel(CoefficientTable table)
    {
        table.AddByMaterial("damage.break", 0.2, 0.2, 0.2, 0, 0.2, 0.2, 0.2, 0);
        table.AddByMaterial("damage.leak", 0.8, 0.8, 0.8, 0.2, 0.8, 0.8, 0.8, 0.2);
        table.AddByMaterial("deformation.break", 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8);
        table.AddByMaterial("leak.annular-disengagement", 0.3, 0.8, 0.6, 0, 1, 0.3, 0.8, 0);
        table.AddByMaterial("leak.round-crack", 0.5, 0, 0, 0, 0, 0.5, 0, 0);
        table.AddByMaterial("leak.longitudinal-crack", 0.1, 0.1, 0.3, 0, 0, 0.1, 0.1, 0);
        table.AddByMaterial("leak.wall-loss", 0.1, 0.1, 0.1, 0, 0, 0.1, 0.1, 0);
        table.AddByMaterial("leak.joint-tear", 0, 0, 0, 1, 0, 0, 0, 1);
        table.Add("opening.annular-gap-mm", 10);
        table.Add("opening.annular-share", 0.3);
        table.Add("opening.round-crack-degrees", 0.5);
        table.Add("opening.crack-degrees", 0.1);
        table.Add("opening.crack-length-m", 13);
        table.Add("opening.wall-length-share", 0.05);
        table.Add("opening.wall-width-share", 0.05);
        table.Add("opening.tear-width-mm", 12);
        table.Add("opening.tear-share", 0.3);
    }

    /// <summary>
    /// Hazus: tanks at "extensive" damage and pumping plants at "moderate". Medians are PGA in g, but PGD in cm for a
    /// buried tank.
    /// </summary>
    private static void AddFragilities(CoefficientTable table)
    {
        void Add(string curve, double median, double beta)
        {
            table.Add($"fragility.{curve}.median", median);
            table.Add($"fragility.{curve}.beta", beta);
        }
        Add("tank-concrete-anchored", 0.95, 0.6);
        Add("tank-concrete-unanchored", 0.7, 0.55);
        Add("tank-steel-anchored", 1.25, 0.65);
        Add("tank-steel-unanchored", 0.68, 0.75);
        Add("tank-steel-elevated", 1.15, 0.6);
        Add("tank-wood", 0.7, 0.7);
        Add("tank-buried", 20.32, 0.5);
        Add("pump-anchored", 0.36, 0.65);
        Add("pump-unanchored", 0.28, 0.5);
    }
}

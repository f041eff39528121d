using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>The empirical numbers of a study by name, each of which a user may replace. docs/methods.md gives their sources.</summary>
internal sealed class Coefficients
{
    private static readonly Dictionary<string, double> Published = Tabulate();
    private readonly Dictionary<string, double> values = new(Published);

    /// <exception cref="InputException">A name is unknown.</exception>
    public Coefficients(IReadOnlyDictionary<string, double>? replacements = null)
    {
        foreach (var (name, value) in replacements ?? ImmutableDictionary<string, double>.Empty)
        {
            if (!Published.TryGetValue(name, out double usual))
                throw new InputException($"there is no coefficient \"{name}\".{Spelling.Suggest(name, Published.Keys)}");
            if (!double.IsFinite(value) || (value < 0 && usual >= 0))
                throw new InputException(Invariant($"the coefficient {name} cannot be {value}."));
            values[name] = value;
        }
    }

    public static IReadOnlyDictionary<string, double> Defaults => Published;

    public double this[string name] => values[name];

    /// <summary>By <see cref="PipeMaterial"/>.</summary>
    public double[] ByMaterial(string name) => [.. Enum.GetValues<PipeMaterial>().Select(material => values[$"{name}.{material.Name()}"])];

    private static Dictionary<string, double> Tabulate()
    {
        var table = new Dictionary<string, double>();
        void Add(string group, params (string Name, double Value)[] entries)
        {
            foreach (var (name, value) in entries) table.Add($"{group}.{name}", value);
        }
        void ByMaterial(string name, params double[] row) => Add(name, [.. row.Select((value, material) => (((PipeMaterial)material).Name(), value))]);

        // Columns: cast iron, ductile iron, riveted steel, welded steel, concrete, asbestos cement, PVC, polyethylene.
        ByMaterial("damage.break", 0.2, 0.2, 0.2, 0, 0.2, 0.2, 0.2, 0);
        ByMaterial("damage.leak", 0.8, 0.8, 0.8, 0.2, 0.8, 0.8, 0.8, 0.2);
        ByMaterial("leak.annular-disengagement", 0.3, 0.8, 0.6, 0, 1, 0.3, 0.8, 0);
        ByMaterial("leak.round-crack", 0.5, 0, 0, 0, 0, 0.5, 0, 0);
        ByMaterial("leak.longitudinal-crack", 0.1, 0.1, 0.3, 0, 0, 0.1, 0.1, 0);
        ByMaterial("leak.wall-loss", 0.1, 0.1, 0.1, 0, 0, 0.1, 0.1, 0);
        ByMaterial("leak.joint-tear", 0, 0, 0, 1, 0, 0, 0, 1);
        Add("opening", ("annular-gap-mm", 10), ("annular-share", 0.3), ("round-crack-degrees", 0.5), ("crack-degrees", 0.1),
            ("crack-length-m", 13), ("wall-length-share", 0.05), ("wall-width-share", 0.05), ("tear-width-mm", 12), ("tear-share", 0.3));

        Add("ala", ("shaking", 0.00187), ("deformation", 1.06), ("deformation-exponent", 0.319), ("large-mm", 400), ("k1-large-steel", 0.15));
        ByMaterial("ala.k1", 1, 0.5, 1.3, 0.6, 1, 1, 0.5, 0.5);
        ByMaterial("ala.k2", 1, 0.5, 1, 0.15, 1, 1, 0.8, 0.5);
        Add("hazus", ("shaking", 0.0001), ("shaking-exponent", 2.25), ("deformation", 1), ("deformation-exponent", 0.56));
        ByMaterial("hazus.factor", 1, 0.3, 1, 0.3, 1, 1, 0.3, 0.3);
        return table;
    }
}

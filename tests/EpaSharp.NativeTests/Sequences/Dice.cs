namespace EpaSharp.NativeTests.Sequences;

/// <summary>Draws arguments that suit the model, and now and then a bad one.</summary>
internal sealed class Dice(Random random, ModelView model)
{
    private const double BadShare = 0.04;
    private int lastName;

    public bool Chance(double probability) => random.NextDouble() < probability;

    public int From(int first, int last) => random.Next(first, last + 1);

    public double Between(double low, double high) =>
        double.Parse(Invariant($"{low + (high - low) * random.NextDouble():G4}"), CultureInfo.InvariantCulture);

    public T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>A code or a position within its range, or just outside it.</summary>
    public int Code(int first, int last) =>
        Chance(BadShare) || last < first ? OneOf(first - 1, last + 1) : From(first, last);

    /// <summary>A positive value, or else 0 or -1.</summary>
    public double Value(double low, double high) => Chance(BadShare) ? OneOf(0, -1) : Between(low, high);

    public double Near(double value) => Value(0.7 * value, 1.4 * value);

    public int Index(int kind) => Code(1, model.Count(kind));

    public int IndexOrNone(int kind) => Code(0, model.Count(kind));

    public int Node(params int[] types) => Among([.. model.Nodes(types)], EN.NODECOUNT);

    public int Link(params int[] types) => Among([.. model.Links(types)], EN.LINKCOUNT);

    public string NodeId(params int[] types) => model.Text("getnodeid", Node(types));

    public string PatternId() => Chance(0.4) ? "" : model.Text("getpatternid", Index(EN.PATCOUNT));

    /// <summary>A new ID, or else one that is illegal or may be in use.</summary>
    public string NewId()
    {
        lastName++;
        return Chance(BadShare) ? OneOf("a b", "a;b", new string('x', 32), "1", "A", "P1", "lift") : $"n{lastName}";
    }

    /// <summary>A setting that suits a link of this type.</summary>
    public double Setting(int linkType) =>
        linkType switch
        {
            EN.PUMP => Chance(0.15) ? 0 : Between(0.85, 1.2),
            EN.PRV or EN.PSV => Between(15, 45) * model.MetreOfWater,
            EN.PBV => Between(1, 10) * model.MetreOfWater,
            EN.FCV => Between(1, 8) * model.LitrePerSecond,
            EN.TCV or EN.PCV => Between(10, 95),
            _ => From(0, 1),
        };

    public double Roughness() =>
        (int)model.Option(EN.HEADLOSSFORM) switch
        {
            EN.HW => Value(80, 140),
            EN.DW => Value(0.05, 1),
            _ => Value(0.01, 0.015),
        };

    private int Among(int[] indices, int kind) => indices is [] || Chance(2 * BadShare) ? Index(kind) : OneOf(indices);
}

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// Chen, Li and Ye's law: a pipe costs c0 · length · depth · diameter^c1, all in metres. The defaults are placeholders, and no prices.
/// </summary>
public sealed record RetrofitCostLaw
{
    /// <summary>c0, in the user's money.</summary>
    public double Factor { get; init; } = 1000;

    /// <summary>c1.</summary>
    public double Exponent { get; init; } = 1;

    /// <summary>Of the trench, in metres.</summary>
    public double Depth { get; init; } = 1.5;
}

/// <summary>
/// What it costs to strengthen or mend one element. The first of its properties that is not null applies.
/// </summary>
public sealed record ElementCost
{
    /// <summary>Of the whole element. A pump, a valve or a tank needs this.</summary>
    public double? Cost { get; init; }

    /// <summary>Of each metre of a pipe.</summary>
    public double? CostPerMetre { get; init; }

    /// <summary>Of a generator for a pump's whole station. It stands beside the others.</summary>
    public double? GeneratorCost { get; init; }

    /// <summary>A pipe's own depth in metres, for the <see cref="RetrofitCostLaw"/>.</summary>
    public double? Depth { get; init; }
}

using EpaSharp.Model;

namespace EpaSharp.Studies.Design;

/// <summary>What a design must meet, in m, m/s and L/s.</summary>
internal sealed record DesignLimits
{
    private static readonly double[] ByStoreys = [18, 22, 26, 31, 36, 40, 44];

    public double MinPressure { get; init; } = 10;

    public double MaxPressure { get; init; } = double.PositiveInfinity;

    public double MinVelocity { get; init; }

    public double MaxVelocity { get; init; } = double.PositiveInfinity;

    /// <summary>Junctions that have a minimum of their own.</summary>
    public IReadOnlyDictionary<string, double> OwnMinimums { get; init; } = ImmutableDictionary<string, double>.Empty;

    /// <summary>Whether junctions with no demand are free of the limits on pressure.</summary>
    public bool IsOfCustomersOnly { get; init; }

    /// <summary>Each is the hydrants that run together.</summary>
    public IReadOnlyList<string[]> Fires { get; init; } = [];

    public double FireFlow { get; init; } = 17;

    public double FirePressure { get; init; } = 10;

    public double FireVelocity { get; init; } = 2.5;

    /// <summary>In mm: some pipe at each hydrant must be as wide.</summary>
    public double HydrantBore { get; init; }

    /// <summary>Of the model's run; its peak if null.</summary>
    public double? Hour { get; init; }

    /// <summary>The course's table, and 4 m for each storey beyond it.</summary>
    public static double PressureFor(int storeys) =>
        ByStoreys[Math.Min(storeys, ByStoreys.Length) - 1] + 4 * Math.Max(0, storeys - ByStoreys.Length);
}

/// <summary>A limit that is not met at an element, or something there that needs attention.</summary>
internal sealed record Finding(string Check, string Id, bool IsLink, double Value = double.NaN, double Limit = double.NaN, string Unit = "")
{
    /// <summary>The hydrants that were running, if any.</summary>
    public string? Fire { get; init; }

    /// <summary>Of the run, where a whole one was made.</summary>
    public string? Time { get; init; }

    public bool IsFailure { get; init; } = true;

    public override string ToString() =>
        $"{Check} {(IsLink ? "in pipe" : "at node")} {Id}{(Time is null ? "" : $" at {Time}")}{(Fire is null ? "" : $", with a fire at {Fire}")}"
        + (double.IsNaN(Value) ? "" : Invariant($": {Value:F2} {Unit}, against {Limit:G4}"));
}

internal static class Diameters
{
    /// <summary>The model with some pipes, by their positions among its links, given other diameters in mm.</summary>
    public static Network With(this Network model, IEnumerable<(int Link, double Millimetres)> diameters)
    {
        var (links, perUnit) = (model.Links.ToBuilder(), model.Units.ToMillimetres(1));
        foreach (var (link, size) in diameters)
            links[link] = (Pipe)links[link] with { Diameter = Text.Numbers.RoundToDigits(size / perUnit, 12) };
        return model with { Links = links.ToImmutable() };
    }
}

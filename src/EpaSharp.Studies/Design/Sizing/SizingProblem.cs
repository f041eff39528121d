using EpaSharp.Model;

namespace EpaSharp.Studies.Design;

/// <summary>A design, as a position among the sizes for each pipe, with its cost and the metres by which it misses its limits.</summary>
internal sealed record SizeChoice(int[] Choices, double Cost, double Shortfall)
{
    public bool IsBetterThan(SizeChoice other) =>
        Shortfall != other.Shortfall ? Shortfall < other.Shortfall : Cost < other.Cost;
}

/// <summary>The pipes to size and what they may become. Arrays are by such pipe. It never changes, and serves every thread.</summary>
internal sealed class SizingProblem
{
    /// <param name="basis">With every such pipe at the largest size.</param>
    /// <param name="pipes">With the diameters that the user's model gives them.</param>
    /// <param name="sizes">Rising.</param>
    public SizingProblem(DesignBasis basis, Pipe[] pipes, PipeSize[] sizes)
    {
        var units = basis.Network.Model.Units;
        Basis = basis;
        Sizes = sizes;
        Links = [.. pipes.Select(pipe => basis.Network.Link(pipe.Id))];
        Lengths = [.. pipes.Select(pipe => units.ToMetres(pipe.Length))];
        OwnChoices = [.. pipes.Select(pipe => RoundUp(units.ToMillimetres(pipe.Diameter)))];
        Neighbours = FindNeighbours(pipes);
    }

    public DesignBasis Basis { get; }

    public PipeSize[] Sizes { get; }

    /// <summary>The solver's numbers.</summary>
    public int[] Links { get; }

    /// <summary>In m.</summary>
    public double[] Lengths { get; }

    /// <summary>The model's own diameters, rounded up to sizes: a good place to start, unless they are placeholders.</summary>
    public int[] OwnChoices { get; }

    /// <summary>The other pipes to size that share a node with each.</summary>
    public int[][] Neighbours { get; }

    public double CostOf(int[] choices) =>
        choices.Select((choice, pipe) => Lengths[pipe] * Sizes[choice].CostPerMetre).Sum();

    /// <summary>In feet, for every link.</summary>
    public double[] DiametersOf(int[] choices)
    {
        double[] diameters = [.. Basis.Network.Diameter];
        foreach (var (link, choice) in Links.Zip(choices))
            diameters[link] = Sizes[choice].InternalDiameterMm / Units.MillimetresPerFoot;
        return diameters;
    }

    private static int[][] FindNeighbours(Pipe[] pipes)
    {
        var pipesAt = pipes
            .SelectMany((pipe, index) => new[] { (Node: pipe.From, Pipe: index), (Node: pipe.To, Pipe: index) })
            .ToLookup(end => end.Node, end => end.Pipe);
        int[] Around(Pipe pipe, int index) =>
            [.. pipesAt[pipe.From].Union(pipesAt[pipe.To]).Where(other => other != index)];
        return [.. pipes.Select(Around)];
    }

    private int RoundUp(double millimetres) =>
        Sizes.SkipLast(1).Count(size => size.InternalDiameterMm < millimetres - PipeCatalog.DiameterTolerance);
}

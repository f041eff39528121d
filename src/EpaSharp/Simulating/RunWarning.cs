namespace EpaSharp.Simulating;

/// <summary>The numbers are EPANET's warning codes.</summary>
internal enum WarningKind
{
    Unbalanced = 1,
    Unstable,
    Disconnected,
    Pump,
    Valve,
    NegativePressure,
}

/// <summary>Something amiss in one solution.</summary>
internal sealed record RunWarning(WarningKind Kind)
{
    /// <summary>The pump or valve, or the closed link that disconnects nodes, as the report names it.</summary>
    public string? Subject { get; init; }

    /// <summary>Its state, what does not settle, or the lowest pressure.</summary>
    public string? Detail { get; init; }

    /// <summary>The IDs of the first nodes that are disconnected, or of the one with the lowest pressure.</summary>
    public string[] Nodes { get; init; } = [];

    /// <summary>How many nodes it concerns.</summary>
    public int Count { get; init; }

    /// <summary>Programs test EPANET's code, so a warning to which EPANET gives none must leave it as it is.</summary>
    public bool SetsCode { get; init; } = true;
}

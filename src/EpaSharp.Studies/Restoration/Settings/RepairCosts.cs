namespace EpaSharp.Studies.Restoration;

/// <summary>Unit costs, in any one currency. Pumps, tanks and reservoirs are not priced.</summary>
public sealed record RepairCosts
{
    /// <summary>For each leak that is clamped.</summary>
    public double Clamp { get; init; }

    /// <summary>For each replacement.</summary>
    public double Replacement { get; init; }

    /// <summary>For each hour that a crew works or travels.</summary>
    public double CrewHour { get; init; }

    /// <summary>For each m³ of water lost.</summary>
    public double WaterPerCubicMetre { get; init; }
}

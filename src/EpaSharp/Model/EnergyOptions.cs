namespace EpaSharp.Model;

/// <summary>The global part of [ENERGY], with EPANET's defaults.</summary>
public sealed record EnergyOptions
{
    /// <summary>In per cent, for pumps with no efficiency curve.</summary>
    public double Efficiency { get; init; } = 75;

    /// <summary>Per kWh.</summary>
    public double Price { get; init; }

    /// <summary>The ID of the pattern that multiplies the price.</summary>
    public string? PricePattern { get; init; }

    /// <summary>Per kW of the highest power of all pumps together.</summary>
    public double DemandCharge { get; init; }
}

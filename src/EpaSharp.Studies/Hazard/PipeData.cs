namespace EpaSharp.Studies.Hazard;

/// <summary>What an inventory knows of one pipe. Whatever is null takes the study's own value.</summary>
/// <param name="Id">The pipe's ID in the model.</param>
public sealed record PipeData(string Id)
{
    /// <summary>If null, the pipe's tag where that names a material, and otherwise cast iron.</summary>
    public PipeMaterial? Material { get; init; }

    /// <summary>If null, or if ALA gives no factor for it in this material, the material's own factors apply.</summary>
    public PipeJoint? Joint { get; init; }

    /// <summary>Repairs per km, in place of those that the hazard would give.</summary>
    public double? RepairRate { get; init; }

    /// <summary>Multiplies its repair rate, as strengthening does.</summary>
    public double? RepairFactor { get; init; }

    /// <summary>The share of its damages that are breaks, in place of its material's.</summary>
    public double? BreakShare { get; init; }

    /// <summary>Peak ground velocity in cm/s.</summary>
    public double? Pgv { get; init; }

    /// <summary>Permanent ground deformation in cm.</summary>
    public double? Pgd { get; init; }

    /// <summary>The name of the zone that it lies in.</summary>
    public string? Zone { get; init; }

    internal Origin Origin { get; init; }
}

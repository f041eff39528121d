namespace EpaSharp.Studies.Hazard;

/// <summary>One realization's shaking at every site, and the repairs that it leads one to expect. Each thread has its own.</summary>
internal sealed class GroundMotionSample(Motion[] motions)
{
    public Motion[] Motions { get; } = motions;

    public ExpectedRepairs Expected { get; } = new();

    /// <summary>Which zones have liquefied. If null, the repairs are means over that chance.</summary>
    public ZoneDraw? Zones { get; set; }
}

/// <summary>At a facility: the PGA in g (NaN if not known), and the deformation in cm if the ground liquefies.</summary>
internal readonly record struct FacilityLoad(double Pga, double Pgd, double Liquefaction);

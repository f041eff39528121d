namespace EpaSharp.Simulating;

/// <summary>A node at one time, in metric units whatever the model's own.</summary>
/// <param name="HeadMetres">Its hydraulic head.</param>
/// <param name="PressureMetres">Its head above its elevation; for a tank, the level.</param>
/// <param name="DemandLitresPerSecond">All that leaves at a junction, or the net inflow of a tank or reservoir.</param>
/// <param name="Quality">A concentration in the model's units, an age in hours, or a per cent traced.</param>
public readonly record struct NodeResult(
    double HeadMetres,
    double PressureMetres,
    double DemandLitresPerSecond,
    double Quality
);

namespace EpaSharp.Studies.Design;

/// <summary>A pipe that can be bought.</summary>
/// <param name="InternalDiameterMm">Its bore.</param>
/// <param name="CostPerMetre">In any currency.</param>
/// <param name="NominalDiameterMm">That by which it is sold, and by which a hydrant's pipe is judged.</param>
public readonly record struct PipeSize(double InternalDiameterMm, double CostPerMetre, double NominalDiameterMm)
{
    /// <summary>A size that is sold by its internal diameter.</summary>
    public PipeSize(double internalDiameterMm, double costPerMetre)
        : this(internalDiameterMm, costPerMetre, internalDiameterMm) { }
}

namespace EpaSharp.Studies.Quake;

/// <summary>Where a realization's damage came from.</summary>
internal enum DamageOrigin
{
    /// <summary>The list that is added to every realization.</summary>
    Certain,

    /// <summary>A list of realizations, which does not say what caused them.</summary>
    Replayed,

    /// <summary>Shaking, or a repair rate that is given outright.</summary>
    Shaking,

    /// <summary>The ground's permanent deformation.</summary>
    Deformation,

    /// <summary>A pipe's crossing of a fault.</summary>
    Fault,

    /// <summary>A facility's fragility curve.</summary>
    Facility,
}

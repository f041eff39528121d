namespace EpaSharp.Studies.Quake;

/// <summary>What realizations are chosen for. The numbers seed the choice.</summary>
internal enum Subsample
{
    /// <summary>To see how many causes a realization has.</summary>
    Trial = 0,
    Causes = 1,
    Reasons = 2,
}

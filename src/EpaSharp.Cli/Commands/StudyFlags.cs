using EpaSharp.Cli.Arguments;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Cli.Commands;

/// <summary>The flags of the earthquake studies.</summary>
internal static class StudyFlags
{
    public static readonly Flag RepairRate = new("repair-rate", "R", "Repairs per km on every pipe.");
    public static readonly Flag Pgv = new("pgv", "V", "Peak ground velocity in cm/s at every pipe.");
    public static readonly Flag RepairModelName = new("repair-model", "M", $"From ground motion to repairs: {string.Join(", ", RepairModel.Names)} (default: ala).");
    public static readonly Flag Pipes = new("pipes", "FILE.csv", "Per pipe: id, and any of material, repair_rate, break_share, pgv_cm_s, pgd_cm, zone.");
    public static readonly Flag Damage = new("damage", "FILE.csv", "A damage list: replayed if it has a realization column, and otherwise certain.") { Repeats = true };
    public static readonly Flag Coefficient = new("coefficient", "NAME=VALUE", "Replace a published coefficient, such as ala.k1.pvc=0.7.") { Repeats = true };
    public static readonly Flag Sampling = new("sampling", "S", "poisson (default) or fixed-count.");
    public static readonly Flag Treatment = new("treatment", "T", $"Of negative pressures: {string.Join(", ", Treatments.Names)} (default: giraffe).") { Repeats = true };
    public static readonly Flag RequiredPressure = new("required-pressure", "P", "Metres for full service, where demand depends on pressure (default: the model's if PDA, else 14).");
    public static readonly Flag Seed = new("seed", "S", "The same seed gives the same results (default: 1).");

    public static readonly Flag Realizations = new("realizations", "N", "Run exactly N; without it, run until the tolerance is met.");
    public static readonly Flag Tolerance = new("tolerance", "E", "Half-width of the 95% interval of the mean serviceability index (default: 0.01).");
    public static readonly Flag MaxRealizations = new("max-realizations", "N", "Give up on the tolerance here (default: 1000000).");
    public static readonly Flag Threads = new("threads", "N", "Threads to use (default: all cores).");

    /// <summary>Those that decide what happens in a realization.</summary>
    public static readonly Flag[] OfDamage =
        [RepairRate, Pgv, RepairModelName, Pipes, Damage, Coefficient, Sampling, Treatment, RequiredPressure, Seed, Settings.Encoding];

    /// <summary>Those that decide how many realizations are run, and how.</summary>
    public static readonly Flag[] OfEffort = [Realizations, Tolerance, MaxRealizations, Threads];

    public static readonly string[] SamplingNames = ["poisson", "fixed-count"];
}

using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>
/// The random numbers behind one realization's damage. Each purpose has its own, so that adding one kind of damage leaves the
/// others as they were.
/// </summary>
/// <param name="Seed">The study's.</param>
/// <param name="Realization">Its number.</param>
/// <param name="Candidate">Which of its candidates, in a stratified study; otherwise null.</param>
internal readonly record struct RealizationStreams(long Seed, int Realization, int? Candidate = null)
{
    /// <summary>The purposes of each candidate lie this far above those of the one before.</summary>
    private const int PurposesPerCandidate = 256;

    /// <summary>The numbers seed the streams, so stored results rely on them.</summary>
    private enum Purpose
    {
        Pipes = 0,
        Shaking = 1,
        Faults = 2,
        Facilities = 3,
        Strengthening = 4,
        Events = 5,
        Strata = 6,
        KeyedPipes = 7,
        Liquefaction = 8,
        Power = 16,
        Subsamples = 20,
        OrdersOfCauses = 21,
    }

    /// <summary>For the order of the events in one round through them.</summary>
    public static RandomStream OfRound(long seed, int round) => new(seed, round, (int)Purpose.Events);

    /// <summary>For the order of the strata in one block.</summary>
    public static RandomStream OfBlock(long seed, int block) => new(seed, block, (int)Purpose.Strata);

    /// <summary>For one of the choices of realizations that are solved again to explain a study.</summary>
    public static RandomStream OfSubsample(long seed, Subsample choice) =>
        new(seed, (int)choice, (int)Purpose.Subsamples);

    public RandomStream OrdersOfCauses() => Own(Purpose.OrdersOfCauses);

    public RandomStream Pipes() => Own(Purpose.Pipes);

    public RandomStream Shaking() => Own(Purpose.Shaking);

    public RandomStream Faults() => Own(Purpose.Faults);

    public RandomStream Facilities() => Own(Purpose.Facilities);

    public RandomStream Power() => Own(Purpose.Power);

    public ZoneDraw Zones() => new(Own(Purpose.Liquefaction).Bits());

    public RandomStream Strengthening() => Own(Purpose.Strengthening);

    /// <summary>For the pipes of all candidates together.</summary>
    public RandomStream KeyedPipes() => new(Seed, Realization, (int)Purpose.KeyedPipes);

    private RandomStream Own(Purpose purpose)
    {
        int first = Candidate is { } candidate ? PurposesPerCandidate * (candidate + 1) : 0;
        return new RandomStream(Seed, Realization, first + (int)purpose);
    }
}

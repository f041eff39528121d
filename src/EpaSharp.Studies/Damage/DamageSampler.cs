using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Damage;

/// <summary>How the number of damages in a realization is drawn.</summary>
public enum Sampling
{
    /// <summary>A Poisson process along every pipe, as in GIRAFFE.</summary>
    Poisson,
    /// <summary>Liu and Hung's: always the expected total, rounded at random. The spread between realizations is narrower.</summary>
    FixedCount,
}

/// <summary>Draws the random damage of a realization.</summary>
internal sealed class DamageSampler(PipeInventory inventory, LeakTable leaks, Sampling sampling)
{
    /// <summary>Positions are rounded to millionths, so that a written list is short and replays exactly.</summary>
    private const double PositionSteps = 1e6;

    public void Draw(ExpectedRepairs expected, RandomStream random, List<Wound> wounds)
    {
        if (sampling == Sampling.FixedCount)
        {
            for (long count = (long)(expected.Total + random.Uniform()); count > 0; count--) Place(expected, random.Uniform() * expected.Total, random, wounds);
            return;
        }
        // Gaps of mean 1 along the line of expected repairs give every stretch a Poisson count of its own mean.
        for (double point = random.Exponential(); point < expected.Total; point += random.Exponential()) Place(expected, point, random, wounds);
    }

    private void Place(ExpectedRepairs expected, double point, RandomStream random, List<Wound> wounds)
    {
        var (stretch, position) = expected.Locate(point);
        var pipe = inventory.Pipes[stretch.Pipe];
        if (leaks.Outcome(pipe.Material, pipe.Data?.BreakShare, random.Uniform(), random.Uniform()) is not { } kind) return;
        double diameter = kind == DamageKind.Break ? 0 : leaks.Diameter(kind, pipe.DiameterMm);
        wounds.Add(new(pipe.Link, kind, Math.Clamp(Math.Round(position * PositionSteps) / PositionSteps, 0, 1), diameter));
    }
}

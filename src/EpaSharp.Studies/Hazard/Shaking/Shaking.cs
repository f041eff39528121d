using EpaSharp.Studies.Geography;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Hazard;

/// <summary>Peak ground velocity in cm/s and acceleration in g, or the spread of their logarithms. NaN where not known.</summary>
internal record struct Motion(double Pgv, double Pga);

/// <summary>Shaking that differs from place to place.</summary>
internal abstract class Shaking
{
    /// <summary>For a reader of the results.</summary>
    public abstract string Description { get; }

    /// <summary>The number of events that it holds, if it is a set of them.</summary>
    public virtual int? Events => null;

    /// <exception cref="Text.InputException">A site lies outside it.</exception>
    public abstract ShakingField At(GeoPoint[] sites, Ground[] ground, Coefficients coefficients);
}

/// <summary>The shaking at a study's sites.</summary>
/// <param name="Typical">The median, or the mean over a set of events.</param>
/// <param name="Draw">Fills in the shaking of a realization; null if it is always the typical.</param>
internal sealed record ShakingField(Motion[] Typical, Action<int, RandomStream, Motion[]>? Draw = null)
{
    /// <summary>ln Y = ln median + τ·η + φ·ε, with one η for the event and a correlated ε. PGV and PGA share both.</summary>
    public static ShakingField Scattered(Motion[] medians, Motion between, Motion[] within, GeoPoint[] sites, Coefficients coefficients)
    {
        var field = new CorrelatedField(sites, coefficients["scatter.range-km"]);
        return new(medians, (_, random, motions) =>
        {
            double eventTerm = random.Normal();
            double[] cells = field.Draw(random);
            for (int i = 0; i < motions.Length; i++)
            {
                double local = cells[field.CellOf[i]];
                motions[i] = new(
                    medians[i].Pgv * Math.Exp(between.Pgv * eventTerm + within[i].Pgv * local),
                    medians[i].Pga * Math.Exp(between.Pga * eventTerm + within[i].Pga * local)
                );
            }
        });
    }
}

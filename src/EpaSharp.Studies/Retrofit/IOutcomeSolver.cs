using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;

namespace EpaSharp.Studies.Retrofit;

/// <summary>Turns the damage of a realization into one number, of which more is better.</summary>
internal interface IOutcomeSolver
{
    /// <summary>The earthquake and the customers.</summary>
    public QuakeStudy Study { get; }

    /// <summary>Whether an outcome is a share of service. If not, it is a loss with its sign turned, and has no known bound.</summary>
    public bool IsShare { get; }

    /// <summary>The outcome where nothing is lost.</summary>
    public double Perfect => IsShare ? 1 : 0;

    /// <summary>An outcome for each, or <see cref="Served.Unsolved"/>.</summary>
    /// <param name="numbers">Of realizations, which decide whatever is left to chance after the damage.</param>
    /// <param name="damageOf">By the place among those numbers.</param>
    public double[] SolveRealizations(int[] numbers, Func<int, List<PlacedDamage>> damageOf);
}

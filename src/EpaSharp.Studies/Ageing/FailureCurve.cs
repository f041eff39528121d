using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Ageing;

/// <summary>
/// The probability, year by year, that some junction is below its minimum at some step, when roughness is random.
/// </summary>
public sealed record FailureCurve
{
    /// <summary>The probability of failure that is taken as tolerable.</summary>
    public const double AllowedProbability = 0.001;

    internal FailureCurve() { }

    /// <summary>The deviation of roughness over its mean.</summary>
    public double Cov { get; internal init; }

    /// <summary>The samples that the probabilities come from.</summary>
    public int Solved { get; internal init; }

    /// <summary>The samples that have no solution in some year, and enter no probability.</summary>
    public int Unsolved { get; internal init; }

    /// <summary>From year 0 to the horizon.</summary>
    public ImmutableArray<FailureYear> Years { get; internal init; }

    /// <summary>The first year whose sampled probability is above <see cref="AllowedProbability"/>, or null.</summary>
    public int? FirstYearAboveAllowed =>
        Years.FirstOrDefault(year => year.Failures > AllowedProbability * Solved)?.Year;

    /// <summary>The same by the first-order reliability method.</summary>
    public int? FormFirstYearAboveAllowed =>
        Years.FirstOrDefault(year => year.FormProbability > AllowedProbability)?.Year;
}

/// <summary>The probability of failure in one year.</summary>
public sealed record FailureYear
{
    internal FailureYear() { }

    /// <summary>From 0.</summary>
    public int Year { get; internal init; }

    /// <summary>The samples that fail.</summary>
    public int Failures { get; internal init; }

    /// <summary>Their share. Where none fails, read the upper end as a bound.</summary>
    public Estimate Probability { get; internal init; }

    /// <summary>
    /// By the first-order reliability method (FORM). Null where it does not settle, or one step carries into the next.
    /// </summary>
    public double? FormProbability { get; internal init; }

    /// <summary>The sampled probability at up to 30 points as the samples grew.</summary>
    public ImmutableArray<(int Samples, Estimate Probability)> Convergence { get; internal init; }
}

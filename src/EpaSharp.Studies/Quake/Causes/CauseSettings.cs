namespace EpaSharp.Studies.Quake;

/// <summary>How the causes of a study's loss are found. None of it changes a realization.</summary>
internal sealed record CauseSettings
{
    /// <summary>In mm: 16 in, from which ALA (2001) counts a pipe as large, rounded down to the metric size.</summary>
    public const double DefaultTrunkDiameter = 400;

    /// <summary>In mm: pipes of this diameter or more are trunk mains.</summary>
    public double TrunkDiameter { get; init; } = DefaultTrunkDiameter;

    /// <summary>The most realizations that are solved again under each treatment. If null, <see cref="CauseBudget"/> decides.</summary>
    public int? SampleSize { get; init; }

    /// <summary>How many earthquakes the whole job has, which share its budget.</summary>
    public int Scenarios { get; init; } = 1;
}

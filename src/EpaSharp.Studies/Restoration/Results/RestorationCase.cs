using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Restoration;

/// <summary>One moment of the restoration curve.</summary>
/// <param name="Hour">After the earthquake.</param>
/// <param name="Si">The mean serviceability index.</param>
public sealed record CurvePoint(double Hour, Estimate Si)
{
    /// <summary>The standard deviation of the index between realizations.</summary>
    public double Deviation { get; init; }

    /// <summary>One realization in ten has a lower index. It is rounded down to a hundredth, as are the next two.</summary>
    public double Percentile10 { get; init; }

    /// <summary>Half have a lower index.</summary>
    public double Median { get; init; }

    /// <summary>One in ten has a higher index.</summary>
    public double Percentile90 { get; init; }

    /// <summary>The index with no damage and no fires.</summary>
    public double IntactSi { get; init; }

    /// <summary>The mean outflow through the damage.</summary>
    public double WaterLostLitresPerSecond { get; init; }
}

/// <summary>The mean time until something happens, in hours after the earthquake.</summary>
/// <param name="Hours">If any realization ended before it, that counts with its end, and the true mean is greater.</param>
/// <param name="Unreached">The realizations that ended before it.</param>
public readonly record struct MeanTime(Estimate Hours, int Unreached);

/// <summary>How long one junction is without water, which is to get half its demand or less.</summary>
/// <param name="Id">The junction.</param>
/// <param name="Hours">The mean over realizations.</param>
/// <param name="Chance">That it is without water at all.</param>
public sealed record NodeOutage(string Id, Estimate Hours, Estimate Chance)
{
    /// <summary>Over a week.</summary>
    public double MeanDemandLitresPerSecond { get; init; }

    /// <summary>Null if not given, as are the next two.</summary>
    public double? Population { get; init; }

    /// <summary>Its service area.</summary>
    public string? Area { get; init; }

    /// <summary>Its name as a critical node.</summary>
    public string? CriticalName { get; init; }
}

/// <summary>How long a service area is without water.</summary>
/// <param name="Name">The area.</param>
/// <param name="Hours">The mean of its junctions' hours, weighted by their demand.</param>
/// <param name="Population">Its people.</param>
/// <param name="PersonDays">Its people's days without water.</param>
public sealed record AreaOutage(string Name, Estimate Hours, double Population, double PersonDays);

/// <summary>Who is without water on one day.</summary>
/// <param name="Day">1 for the first 24 hours, and 0 for the moment of the strike.</param>
/// <param name="Shares">In the order of the case's nodes: the mean share of that day without water.</param>
public sealed record OutageDay(int Day, IReadOnlyList<float> Shares);

/// <summary>The restoration under one treatment, workforce and policy. Means leave out the realizations that failed.</summary>
public sealed class RestorationCase
{
    internal RestorationCase(Alternative alternative) => Alternative = alternative;

    /// <summary>Of negative pressures.</summary>
    public Treatment Treatment => Alternative.Treatment;

    /// <summary>Null where events are replayed.</summary>
    public Workforce? Workforce => Alternative.Workforce;

    /// <summary>Null where events are replayed.</summary>
    public RepairPolicy? Policy => Alternative.Policy;

    /// <summary>Until the last realization is restored. One that is restored sooner goes on at the intact network's index.</summary>
    public IReadOnlyList<CurvePoint> Curve { get; internal init; } = [];

    /// <summary>In order, failed ones included.</summary>
    public IReadOnlyList<RestoredRealization> Realizations { get; internal init; } = [];

    /// <summary>How many of them have no solution.</summary>
    public int Failed => Unlisted?.Failed ?? Realizations.Count(each => each.Failure is not null);

    /// <summary>The integral of 1 − index: as many hours with no water at all would lose as much.</summary>
    public Estimate ResilienceLossHours => Mean(RestorationMeasure.ResilienceLoss);

    /// <summary>Through the damage.</summary>
    public Estimate WaterLostCubicMetres => Mean(RestorationMeasure.WaterLost);

    /// <summary>From when on service stays at 50% of the intact network's, or above.</summary>
    public MeanTime HoursTo50 => TimeOf(RestorationMeasure.HoursTo50);

    /// <summary>The same, for 90%.</summary>
    public MeanTime HoursTo90 => TimeOf(RestorationMeasure.HoursTo90);

    /// <summary>The same, for 95%.</summary>
    public MeanTime HoursTo95 => TimeOf(RestorationMeasure.HoursTo95);

    /// <summary>Of pipes and facilities alike.</summary>
    public MeanTime HoursToLastRepair => TimeOf(RestorationMeasure.HoursToLastRepair);

    /// <summary>0 if no people are given.</summary>
    public Estimate PersonDaysWithoutWater => Mean(RestorationMeasure.PersonDays);

    /// <summary>The leaks that were clamped.</summary>
    public Estimate Clamps => Mean(RestorationMeasure.Clamps);

    /// <summary>The breaks that were replaced.</summary>
    public Estimate Replacements => Mean(RestorationMeasure.Replacements);

    /// <summary>Of work and travel; 0 where events are replayed.</summary>
    public Estimate CrewHours => Mean(RestorationMeasure.CrewHours);

    /// <summary>0 if no unit costs are given.</summary>
    public Estimate Cost => Mean(RestorationMeasure.Cost);

    /// <summary>The repairs that were still to be made when a run ended.</summary>
    public Estimate Unrepaired => Mean(RestorationMeasure.Unrepaired);

    /// <summary>Every junction with a demand, people or a name, in the model's order.</summary>
    public IReadOnlyList<NodeOutage> Nodes { get; internal init; } = [];

    /// <summary>Empty with no service areas.</summary>
    public IReadOnlyList<AreaOutage> Areas { get; internal init; } = [];

    /// <summary>The strike, each day of the first week, and then days ever further apart, as far as the curve reaches.</summary>
    public IReadOnlyList<OutageDay> Days { get; internal init; } = [];

    /// <summary>
    /// Each fire at each point of the curve, until all are out in every realization, or until one ends with a fire still burning.
    /// Empty with no fires, and in the mean of several scenarios.
    /// </summary>
    public IReadOnlyList<FireService> Fires { get; internal init; } = [];

    /// <summary>The part of <see cref="ResilienceLossHours"/> that the same realizations do not have without the fires. Null where <see cref="Fires"/> is empty.</summary>
    public Estimate? ResilienceLossHoursFromFires =>
        FireEffects.FirstOrDefault(each => each.Measure == RestorationMeasure.ResilienceLoss)?.Added;

    internal Alternative Alternative { get; }

    internal IReadOnlyList<FireEffect> FireEffects { get; init; } = [];

    /// <summary>By measure.</summary>
    internal IReadOnlyDictionary<RestorationMeasure, Estimate> Means { get; init; } =
        ImmutableDictionary<RestorationMeasure, Estimate>.Empty;

    /// <summary>Null unless this is a part or the mean of several scenarios.</summary>
    internal RealizationCounts? Unlisted { get; init; }

    internal Estimate Mean(RestorationMeasure measure) => Means[measure];

    internal MeanTime TimeOf(RestorationMeasure measure) =>
        new(Means[measure], Unlisted?.Unreached[measure] ?? Realizations.Count(each => each.IsUnreached(measure)));
}

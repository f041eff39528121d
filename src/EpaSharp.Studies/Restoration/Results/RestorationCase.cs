using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Restoration;

/// <summary>One moment of the restoration curve.</summary>
public sealed record RestorationPoint
{
    internal RestorationPoint(double hour, Estimate si)
    {
        Hour = hour;
        Si = si;
    }

    /// <summary>After the earthquake.</summary>
    public double Hour { get; internal init; }

    /// <summary>The mean serviceability index.</summary>
    public Estimate Si { get; internal init; }

    /// <summary>The standard deviation of the index between realizations.</summary>
    public double SiDeviation { get; internal init; }

    /// <summary>One realization in ten has a lower index. It is rounded down to a hundredth, as are the next two.</summary>
    public double Percentile10 { get; internal init; }

    /// <summary>Half have a lower index.</summary>
    public double Median { get; internal init; }

    /// <summary>One in ten has a higher index.</summary>
    public double Percentile90 { get; internal init; }

    /// <summary>The index with no damage and no fires.</summary>
    public double IntactSi { get; internal init; }

    /// <summary>The mean outflow through the damage.</summary>
    public double WaterLostLitresPerSecond { get; internal init; }
}

/// <summary>The mean time until something happens, in hours after the earthquake.</summary>
public readonly record struct MeanTime
{
    internal MeanTime(Estimate hours, int unreached)
    {
        Hours = hours;
        Unreached = unreached;
    }

    /// <summary>If any realization ended before it, that counts with its end, and the true mean is greater.</summary>
    public Estimate Hours { get; internal init; }

    /// <summary>The realizations that ended before it.</summary>
    public int Unreached { get; internal init; }
}

/// <summary>How long one junction is without water, which is to get half its demand or less.</summary>
public sealed record NodeOutage
{
    internal NodeOutage(string id, Estimate hoursWithoutWater, Estimate chanceWithoutWater)
    {
        Id = id;
        HoursWithoutWater = hoursWithoutWater;
        ChanceWithoutWater = chanceWithoutWater;
    }

    /// <summary>The junction.</summary>
    public string Id { get; internal init; }

    /// <summary>The mean over realizations.</summary>
    public Estimate HoursWithoutWater { get; internal init; }

    /// <summary>That it is without water at all.</summary>
    public Estimate ChanceWithoutWater { get; internal init; }

    /// <summary>Over a week.</summary>
    public double MeanDemandLitresPerSecond { get; internal init; }

    /// <summary>Null if not given, as are the next two.</summary>
    public double? Population { get; internal init; }

    /// <summary>Its service area.</summary>
    public string? Area { get; internal init; }

    /// <summary>Its name as a critical node.</summary>
    public string? CriticalName { get; internal init; }
}

/// <summary>How long a service area is without water.</summary>
public sealed record AreaOutage
{
    internal AreaOutage(string name, Estimate hoursWithoutWater, double population, double personDaysWithoutWater)
    {
        Name = name;
        HoursWithoutWater = hoursWithoutWater;
        Population = population;
        PersonDaysWithoutWater = personDaysWithoutWater;
    }

    /// <summary>The area.</summary>
    public string Name { get; internal init; }

    /// <summary>The mean of its junctions' hours, weighted by their demand.</summary>
    public Estimate HoursWithoutWater { get; internal init; }

    /// <summary>Its people.</summary>
    public double Population { get; internal init; }

    /// <summary>Its people's days without water.</summary>
    public double PersonDaysWithoutWater { get; internal init; }
}

/// <summary>Who is without water on one day.</summary>
public sealed record OutageDay
{
    internal OutageDay(int day, IReadOnlyList<float> sharesWithoutWater)
    {
        Day = day;
        SharesWithoutWater = sharesWithoutWater;
    }

    /// <summary>1 for the first 24 hours, and 0 for the moment of the strike.</summary>
    public int Day { get; internal init; }

    /// <summary>In the order of the case's nodes: the mean share of that day without water.</summary>
    public IReadOnlyList<float> SharesWithoutWater { get; internal init; }
}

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
    public IReadOnlyList<RestorationPoint> Curve { get; internal init; } = [];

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

using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>One simulated earthquake.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Breaks">Its pipe breaks.</param>
/// <param name="Leaks">Its leaks.</param>
/// <param name="Si">Its serviceability index, delivered over required demand; NaN if it failed.</param>
/// <param name="Failure">Why it has no solution, or null.</param>
public readonly record struct Realization(int Number, int Breaks, int Leaks, double Si, string? Failure)
{
    /// <summary>What runs out of the damage.</summary>
    public double WaterLostLitresPerSecond { get; init; }

    /// <summary>Each junction's people, times the share of its demand that is not met.</summary>
    public double PeopleWithoutWater { get; init; }
}

/// <summary>How well one junction is served.</summary>
/// <param name="Id">The junction.</param>
/// <param name="DemandLitresPerSecond">Its demand when the earthquake strikes.</param>
/// <param name="Serviceability">The mean share of that which it gets.</param>
public readonly record struct NodeService(string Id, double DemandLitresPerSecond, Estimate Serviceability)
{
    /// <summary>The share of the realizations in which it keeps the pressure for fighting a fire.</summary>
    public double FirePressureShare { get; init; }

    /// <summary>Its area, people and name, as the settings gave them; null if they gave none.</summary>
    public JunctionData? Data { get; init; }
}

/// <summary>How well one service area is served.</summary>
public sealed record AreaService
{
    internal AreaService(
        string name,
        double demandLitresPerSecond,
        double population,
        double peopleWithoutWater,
        Estimate si
    )
    {
        Name = name;
        DemandLitresPerSecond = demandLitresPerSecond;
        Population = population;
        PeopleWithoutWater = peopleWithoutWater;
        Si = si;
    }

    /// <summary>The area.</summary>
    public string Name { get; internal init; }

    /// <summary>Its demand when the earthquake strikes.</summary>
    public double DemandLitresPerSecond { get; internal init; }

    /// <summary>The people of its junctions.</summary>
    public double Population { get; internal init; }

    /// <summary>Each junction's people, times the mean share of its demand that is not met.</summary>
    public double PeopleWithoutWater { get; internal init; }

    /// <summary>Its own mean serviceability index.</summary>
    public Estimate Si { get; internal init; }
}

/// <summary>Whether one tank has run dry by a reported hour.</summary>
public sealed record TankService
{
    internal TankService(string id, Estimate dryShare, double meanDryHour)
    {
        Id = id;
        DryShare = dryShare;
        MeanDryHour = meanDryHour;
    }

    /// <summary>The tank.</summary>
    public string Id { get; internal init; }

    /// <summary>The share of the realizations in which it has.</summary>
    public Estimate DryShare { get; internal init; }

    /// <summary>The mean hour at which it did, among those; NaN if there are none.</summary>
    public double MeanDryHour { get; internal init; }
}

/// <summary>What was found of one <see cref="QuakeMeasure"/>.</summary>
/// <param name="Measure">Which.</param>
/// <param name="Mean">NaN if a solved realization lacks it.</param>
/// <param name="Values">By realization; NaN where it is not known.</param>
/// <param name="Applies">False where it can only be 0, as for people where no population is given.</param>
internal sealed record MeasureResult(QuakeMeasure Measure, Estimate Mean, IReadOnlyList<double> Values, bool Applies);

/// <summary>Service under one treatment at one hour. Failed realizations are listed, and enter no mean.</summary>
public sealed class ServiceResult
{
    private const int HistogramBins = 20;
    private readonly Estimator estimator;

    // The curves are worked out when first asked for: most cases of most studies never show theirs.
    private IReadOnlyList<ConvergencePoint>? convergence;
    private IReadOnlyList<ExceedancePoint>? exceedance;

    internal ServiceResult(Estimator estimator) => this.estimator = estimator;

    /// <summary>What was done about negative pressures.</summary>
    public Treatment Treatment { get; internal init; }

    /// <summary>Hours after the earthquake.</summary>
    public double Hour { get; internal init; }

    /// <summary>The mean serviceability index.</summary>
    public Estimate Si { get; internal init; }

    /// <summary>The standard deviation of the index between realizations.</summary>
    public double SiDeviation { get; internal init; }

    /// <summary>The index with no damage and no fires. Below 1, part of the loss is the model's own.</summary>
    public double IntactSi { get; internal init; }

    /// <summary>What runs out of the damage, in L/s. The interval has no upper end if all the random realizations lost the same.</summary>
    public Estimate WaterLost => MeanOf(QuakeMeasure.WaterLost);

    /// <summary>Each junction's people, times the share of its demand that is not met.</summary>
    public Estimate PeopleWithoutWater => MeanOf(QuakeMeasure.PeopleWithoutWater);

    /// <summary>The number of realizations that have no solution.</summary>
    public int Failed { get; internal init; }

    /// <summary>Every realization, in order.</summary>
    public IReadOnlyList<Realization> Realizations { get; internal init; } = [];

    /// <summary>Every junction with a demand, people or a critical name, in the model's order.</summary>
    public IReadOnlyList<NodeService> Nodes { get; internal init; } = [];

    /// <summary>Those of the <see cref="Nodes"/> that have a critical name.</summary>
    public IReadOnlyList<NodeService> CriticalNodes =>
        field ??= [.. Nodes.Where(node => node.Data?.CriticalName is not null)];

    /// <summary>Every service area, in the order of its first junction.</summary>
    public IReadOnlyList<AreaService> Areas { get; internal init; } = [];

    /// <summary>Every tank. Empty at hour 0.</summary>
    public IReadOnlyList<TankService> Tanks { get; internal init; } = [];

    /// <summary>Every fire, in the order of the settings.</summary>
    public IReadOnlyList<FireService> Fires { get; internal init; } = [];

    /// <summary>The index of the same realizations without the fires, less <see cref="Si"/>; 0 if there are none.</summary>
    public Estimate SiTakenByFires { get; internal init; }

    /// <summary>The mean index after every realization up to 10,000, then at steps of 0.1% of the count, and after the last.</summary>
    public IReadOnlyList<ConvergencePoint> Convergence => convergence ??= estimator.Convergence([.. Indices]);

    /// <summary>How likely the index is to reach each hundredth from 0 to 1.</summary>
    public IReadOnlyList<ExceedancePoint> Exceedance => exceedance ??= estimator.Exceedance(Indices);

    /// <summary>Where GIRAFFE's own rule would have ended the study; null if it would have gone on.</summary>
    public GiraffeStop? GiraffeStop => GiraffeStoppingRule.Apply(Realizations);

    /// <summary>Its treatment, with its hour if the study has any but 0.</summary>
    internal string Name { get; init; } = "";

    /// <summary>Why service is lost. Null unless <see cref="CauseStudy"/> has worked that out.</summary>
    internal CaseCauses? Causes { get; set; }

    /// <summary>How each junction and area comes to lack water. Null likewise.</summary>
    internal CaseReasons? Reasons { get; set; }

    /// <summary>In the order of the <see cref="Nodes"/>: the mean share that each gets without the fires. Empty if there are none.</summary>
    internal IReadOnlyList<double> SharesWithoutFires { get; init; } = [];

    internal ImmutableArray<MeasureResult> Measures { get; init; } = [];

    /// <summary>The share of the solved realizations whose index is in each twentieth.</summary>
    internal double[] Histogram => Estimator.Histogram(Indices, HistogramBins);

    private IEnumerable<double?> Indices => Realizations.Select(each => each.Failure is null ? each.Si : (double?)null);

    internal Estimate MeanOf(QuakeMeasure measure) => Measures.First(each => each.Measure == measure).Mean;
}

using EpaSharp.Model;
using MathNet.Numerics;

namespace EpaSharp.Studies.Design;

/// <summary>A pipe of a branched network.</summary>
public readonly record struct SectionFlow
{
    internal SectionFlow(string id, double downstream, double enRoute)
    {
        Id = id;
        Downstream = downstream;
        EnRoute = enRoute;
    }

    /// <summary>Of the pipe.</summary>
    public string Id { get; internal init; }

    /// <summary>The L/s that pass on.</summary>
    public double Downstream { get; internal init; }

    /// <summary>The L/s that are drawn along it.</summary>
    public double EnRoute { get; internal init; }

    /// <summary>The course's share: drawn at the end, it loses about as much head as the whole does when drawn evenly.</summary>
    private const double EnRouteShare = 0.55;

    /// <summary>The L/s to size it for: what passes on, and 0.55 of what is drawn along it.</summary>
    public double DesignFlow => Downstream + EnRouteShare * EnRoute;
}

/// <summary>The course's way from a population to a peak flow, step by step. Flows are in L/s, with their losses.</summary>
public sealed class DemandResult
{
    internal const double MaxPeakFactor = 3;
    private const double MinHourlyFactor = 1.1;
    private const double MaxHourlyFactor = 3;
    private const double SecondsPerDay = 86_400;

    /// <summary>The course's table of β against the population.</summary>
    private static readonly double[] Populations = [500, 1000, 1500, 2500, 4000, 6000, 50_000, 100_000];
    private static readonly double[] Betas = [2.5, 2, 1.8, 1.6, 1.5, 1.4, 1.15, 1.1];

    internal DemandResult(DemandSettings settings) => Settings = settings;

    /// <summary>What it was worked out from.</summary>
    public DemandSettings Settings { get; }

    /// <summary>At the horizon.</summary>
    public double FuturePopulation => Math.Round(Settings.Population * Math.Pow(1 + Settings.Growth, Settings.Years));

    /// <summary>The people's mean flow, which alone has a peak.</summary>
    public double DomesticFlow => FuturePopulation * Settings.Allowance * (1 + Settings.Losses) / SecondsPerDay;

    /// <summary>The mean flow of all other consumers.</summary>
    public double OtherFlow => Settings.OtherConsumers.Sum(FlowOf);

    /// <summary>The mean flow of the busiest day.</summary>
    public double BusiestDayFlow => Settings.DailyFactor * DomesticFlow + OtherFlow;

    /// <summary>β in the hourly factor: straight between the rows of the course's table, and level beyond them.</summary>
    public double PopulationFactor =>
        Interpolate
            .Linear(Populations, Betas)
            .Interpolate(Math.Clamp(FuturePopulation, Populations[0], Populations[^1]));

    /// <summary>α·β, kept from 1.1 to 3.</summary>
    public double HourlyFactor => Math.Clamp(Settings.Comfort * PopulationFactor, MinHourlyFactor, MaxHourlyFactor);

    /// <summary>The one that was given, or else that of the chosen formula.</summary>
    public double PeakFactor => Settings.PeakFactor ?? PeakFactorBy(Settings.PeakFormula);

    /// <summary>The flow to design for.</summary>
    public double PeakFlow => PeakFactor * DomesticFlow + OtherFlow;

    /// <summary>The model with the peak flow as its demands, and with its own inflows. Null if the study had none.</summary>
    public Network? Network { get; internal init; }

    /// <summary>Each junction's part of the peak flow, in the model's order.</summary>
    public ImmutableArray<(string Id, double Flow)> Demands { get; internal init; } = [];

    /// <summary>By link. Empty unless every junction has exactly one path to a source.</summary>
    public ImmutableArray<SectionFlow> Sections { get; internal init; } = [];

    /// <summary>The mean flow of one consumer.</summary>
    public double FlowOf(Consumer consumer)
    {
        ArgumentNullException.ThrowIfNull(consumer);
        return consumer.Count * consumer.Allowance * (1 + Settings.Losses) / SecondsPerDay;
    }

    /// <summary>What any of the formulas gives.</summary>
    public double PeakFactorBy(PeakFormula formula)
    {
        double factor = formula switch
        {
            PeakFormula.Product => HourlyFactor * Settings.DailyFactor,
            PeakFormula.Flow => DomesticFlow < 5 ? MaxPeakFactor : 1.5 + 2.5 / Math.Sqrt(DomesticFlow),
            PeakFormula.Population => 2.6 - 0.4 * Math.Log10(FuturePopulation / 1000),
            _ => throw new ArgumentOutOfRangeException(nameof(formula)),
        };
        return Math.Clamp(factor, 1, MaxPeakFactor);
    }
}

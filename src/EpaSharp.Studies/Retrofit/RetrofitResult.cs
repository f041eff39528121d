using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Reliability;

namespace EpaSharp.Studies.Retrofit;

/// <summary>What a <see cref="RetrofitStudy"/> found: a ranking and perhaps a plan, or an order of repair.</summary>
public sealed record RetrofitResult
{
    internal RetrofitResult(QuakeSettings quake, RetrofitSettings settings)
    {
        Quake = quake;
        Settings = settings with
        {
            Measure = settings.MeasureInUse,
            RepairFactor = settings.Strengthening.RepairFactor,
        };
    }

    /// <summary>Those of the study, with its measure and its repair factor decided.</summary>
    public RetrofitSettings Settings { get; internal init; }

    /// <summary>
    /// Whether the damage was listed and not drawn, so that <see cref="Ranking"/> is the order in which to mend it.
    /// </summary>
    public bool IsOrderOfRepair { get; internal init; }

    /// <summary>The candidates that have a cost, with the most benefit for it first.</summary>
    public ImmutableArray<RankedCandidate> Ranking { get; internal init; } = [];

    /// <summary>Null if candidates were only ranked.</summary>
    public RetrofitPlan? Plan { get; internal init; }

    /// <summary>With no plan: the share of service or, under those measures, the lowest β or the person-days without water.</summary>
    public double MeasureBefore { get; internal init; }

    /// <summary>Whether the plan reaches the target β; null if there is none.</summary>
    public bool? IsTargetReached => TargetCheck?.IsReached;

    /// <summary>The plan's β in a fresh sample, against the target; null if there is none.</summary>
    public TargetCheck? TargetCheck { get; internal init; }

    /// <summary>The hour after the earthquake at which candidates are judged; 0 under the measure person-days.</summary>
    public double Hour { get; internal init; }

    /// <summary>
    /// A later hour of the study at which, with no plan, service is far below that at <see cref="Hour"/>; or null.
    /// </summary>
    public (double Hour, Estimate Served)? WorseHour { get; internal init; }

    /// <summary>Those that the benefits come from; 0 where nothing was sampled for the ranking.</summary>
    public int Realizations { get; internal init; }

    /// <summary>Those of them that have no solution, and enter no mean.</summary>
    public int Failed { get; internal init; }

    /// <summary>
    /// Each junction's first-order β with no plan, in the model's order; empty under the measure benefit.
    /// </summary>
    public ImmutableArray<double> JunctionBetas { get; internal init; } = [];

    /// <summary>What a reader of these results should know.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    internal QuakeSettings Quake { get; }

    /// <summary>Under the measure person-days: what the restoration assumes, in sentences.</summary>
    internal ImmutableArray<string> Assumptions { get; init; } = [];

    /// <summary>Under the measure person-days: the crews, policy and treatment.</summary>
    internal string? CaseName { get; init; }
}

/// <summary>What strengthening a pipe, a group of pipes or a facility, or mending an element, is worth and costs.</summary>
public sealed record RankedCandidate
{
    internal RankedCandidate(Candidate candidate, Estimate benefit)
    {
        Candidate = candidate;
        Benefit = benefit;
    }

    /// <summary>
    /// Its ID in the model, or the name of an area or group. A station goes by its first pump, and a main by its first and last
    /// pipes, as in <c>P12..P40</c>.
    /// </summary>
    public string Id => Candidate.Id;

    /// <summary>What it is.</summary>
    public CandidateKind Kind => Candidate.Kind;

    /// <summary>The IDs of its pipes; empty for a facility.</summary>
    public ImmutableArray<string> Pipes => [.. Candidate.Pipes.Select(pipe => pipe.Pipe.Id)];

    /// <summary>
    /// For a step of a plan: what it adds to the steps before it, on fresh realizations and in the unit of
    /// <see cref="PlanCheck.Gain"/>. It is NaN in a ranking, and under the first-order measures.
    /// </summary>
    public Estimate Gain { get; internal init; } = PairedGain.Unknown;

    /// <summary>By the study's measure. The ends of the interval are NaN where nothing was sampled.</summary>
    public Estimate Benefit { get; }

    /// <summary>In the user's money.</summary>
    public double Cost => Candidate.Cost;

    /// <summary>What the ranking is by.</summary>
    public double BenefitPerCost => Benefit.Mean / Cost;

    /// <summary>Whether there is a benefit that sampling error cannot explain.</summary>
    public bool IsClear => Benefit.HasInterval() ? Benefit.Low > 0 : Benefit.Mean > 0;

    internal Candidate Candidate { get; }
}

/// <summary>The pipes and facilities to strengthen, or the elements to mend, for a budget or a target.</summary>
public sealed record RetrofitPlan
{
    internal RetrofitPlan() { }

    /// <summary>In the order in which to carry them out. It is empty if nothing helps, or nothing is needed.</summary>
    public ImmutableArray<RankedCandidate> Steps { get; internal init; } = [];

    /// <summary>Of all the steps.</summary>
    public double Cost => Steps.Sum(step => step.Cost);

    /// <summary>The measure with the plan, as the search saw it. <see cref="Check"/> is the fairer figure.</summary>
    public double MeasureAfter { get; internal init; }

    /// <summary>Whether every set was tried, so that none is better by the search's own measure.</summary>
    public bool IsExhaustive { get; internal init; }

    /// <summary>The gain in service at some points as the plan is carried out.</summary>
    public ImmutableArray<PlanCheck> Curve { get; internal init; } = [];

    /// <summary>The gain of the whole plan; null for an order of repair whose budget buys nothing.</summary>
    public PlanCheck? Check => Curve.LastOrDefault();

    /// <summary>
    /// The whole inventory with the plan carried out, for <see cref="QuakeSettings.Pipes"/>; empty for an order of
    /// repair.
    /// </summary>
    public ImmutableArray<PipeData> Pipes { get; internal init; } = [];

    /// <summary>
    /// All the tanks and pumps with the plan carried out, for <see cref="QuakeSettings.Facilities"/>; empty unless they were weighed.
    /// </summary>
    public ImmutableArray<FacilityData> Facilities { get; internal init; } = [];

    /// <summary>
    /// Each junction's first-order β with the plan, in the model's order; empty under the measure benefit.
    /// </summary>
    public ImmutableArray<double> JunctionBetas { get; internal init; } = [];
}

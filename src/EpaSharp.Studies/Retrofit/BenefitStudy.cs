using EpaSharp.Hydraulics;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;
using EpaSharp.Text;

namespace EpaSharp.Studies.Retrofit;

/// <summary>A retrofit that judges by Monte Carlo: by the service at one hour, or by the person-days until it is restored.</summary>
internal sealed class BenefitStudy
{
    private const int MaxLaterHoursRealizations = 200;

    /// <summary>Restorations are run so many at a time, between reports of progress.</summary>
    private const int RestorationBatch = 16;

    private readonly CompiledNetwork network;
    private readonly QuakeSettings quake;
    private readonly RetrofitSettings settings;
    private readonly Pricing pricing;
    private readonly JudgedCase judged;

    /// <summary>Null where the damage is listed, and its repairs are put in order.</summary>
    private readonly Upgrades? upgrades;

    public BenefitStudy(CompiledNetwork network, QuakeSettings quake, RetrofitSettings settings, Pricing pricing)
    {
        this.network = network;
        this.quake = quake;
        this.settings = settings;
        this.pricing = pricing;
        judged = new JudgedCase(network, quake, settings);
        if (judged.Study.Damage.IsRandom)
            upgrades = new Upgrades(judged.Study, settings, pricing);
        else if (settings.RanksByPairs)
            throw new InputException(
                "no damage is drawn at random, so nothing can be strengthened against it. Give a hazard. "
                    + "To put listed damage in order of repair, leave out `facilities_too`, `candidates`, `groups` and the `measure` person-days."
            );
    }

    public RetrofitResult Run(IProgress<StudyProgress>? progress, CancellationToken cancellation)
    {
        var empty = new RetrofitResult(quake, settings) { Hour = judged.Hour };
        var solver = new ServiceSolver(judged.Study, settings.Focus, cancellation);
        RetrofitResult result;
        if (upgrades is null)
            result = new RepairOrder(solver, pricing, progress).AddTo(empty);
        else if (judged.Restoration is { } restoration)
            result = ByPersonDays(empty, restoration, progress, cancellation);
        else
            result = ByService(empty, solver, progress, cancellation);

        List<string> warnings = [.. result.Warnings, .. judged.Notes()];
        if (result.Plan?.Check is not null && judged.Study.Damage.FreshEventsNote is { } reusedEvents)
            warnings.Add(reusedEvents);
        var worseHour = judged.Restoration is null ? FindWorseHour(warnings, cancellation) : null;
        return result with { WorseHour = worseHour, Warnings = [.. warnings] };
    }

    private static string NoneSolved(string? failure) => $"no realization has a solution. The first: {failure}.";

    private RetrofitResult ByService(
        RetrofitResult empty,
        ServiceSolver solver,
        IProgress<StudyProgress>? progress,
        CancellationToken cancellation
    )
    {
        var study = judged.Study;
        var tally = study.NewTally();
        var fromOneRun = settings.RanksByPairs ? null : new PipeBenefits(solver);
        List<double> outcomes = [];
        void Add(SolvedRealization solved)
        {
            if (progress is not null)
            {
                var now = study.ProgressOf(tally);
                progress.Report(new StudyProgress("ranking", Math.Min(1, (double)now.Done / now.Expected)));
            }
            double served = solver.Read(solved);
            outcomes.Add(served);
            if (!Served.IsUnsolved(served))
                fromOneRun?.Add(solved, served);
        }
        study.Extend(tally, Add, cancellation);
        cancellation.ThrowIfCancellationRequested();
        var run = study.Summarize(tally);
        if (outcomes.TrueForAll(Served.IsUnsolved))
            throw new NoSolutionException(NoneSolved(run.Service.Realizations[0].Failure));

        var measure = new ServiceMeasure(solver, upgrades!, outcomes, judged.Work, cancellation);
        var before = empty with
        {
            MeasureBefore = fromOneRun?.MeanService ?? outcomes.Where(double.IsFinite).Average(),
            Realizations = outcomes.Count,
            Failed = outcomes.Count(Served.IsUnsolved),
            Warnings = [.. run.Warnings],
        };
        if (fromOneRun is null)
            return RankByPairsAndPlan(before, measure, progress);
        fromOneRun.SolveSeldomSpared(measure.Allowance / 2);
        if (fromOneRun.Failed > 0)
            before = WithWarning(
                before,
                $"in the ranking, {Numbers.Count(fromOneRun.Failed, "solve")} without a pipe's damage failed, and entered no mean."
            );
        return RankAndPlan(before, measure, fromOneRun.Of, progress);
    }

    private RetrofitResult ByPersonDays(
        RetrofitResult empty,
        RestorationStudy restoration,
        IProgress<StudyProgress>? progress,
        CancellationToken cancellation
    )
    {
        var solver = new PersonDaysSolver(restoration, settings.Focus, cancellation);
        int count = restoration.Stopping.MaxCount;
        List<double> outcomes = [];
        foreach (
            int[] numbers in Enumerable.Range(1, count).Chunk(Math.Max(RestorationBatch, 2 * judged.Study.Threads))
        )
        {
            progress?.Report(new StudyProgress("ranking", (double)outcomes.Count / count));
            outcomes.AddRange(solver.SolveRealizations(numbers, i => judged.Study.Damage.Draw(numbers[i])));
        }
        if (outcomes.TrueForAll(Served.IsUnsolved))
            throw new NoSolutionException(NoneSolved(solver.Failure));

        var before = empty with
        {
            MeasureBefore = -outcomes.Where(double.IsFinite).Average(),
            Realizations = count,
            Failed = outcomes.Count(Served.IsUnsolved),
            Warnings = [.. restoration.Warnings, .. solver.Warnings(count)],
            Assumptions = [.. RestorationNotes.Assumptions(restoration)],
            CaseName = restoration.Cases[0].Name,
        };
        var result = RankByPairsAndPlan(
            before,
            new ServiceMeasure(solver, upgrades!, outcomes, judged.Work, cancellation),
            progress
        );
        return result.Plan is { } plan
            ? result with
            {
                Plan = plan with { MeasureAfter = -plan.MeasureAfter },
            }
            : result;
    }

    private static RetrofitResult WithWarning(RetrofitResult result, string warning) =>
        result with
        {
            Warnings = result.Warnings.Add(warning),
        };

    private RetrofitResult RankByPairsAndPlan(
        RetrofitResult before,
        ServiceMeasure measure,
        IProgress<StudyProgress>? progress
    )
    {
        var gains = CandidateBenefits.Gains(measure, upgrades!.Candidates, progress);
        measure.GainsAlone = [.. gains.Select(gain => double.IsNaN(gain.Mean) ? 0 : gain.Mean)];
        double meanLoss = measure.MeanLoss;
        return RankAndPlan(before, measure, candidate => PairedGain.AsBenefit(gains[candidate], meanLoss), progress);
    }

    private RetrofitResult RankAndPlan(
        RetrofitResult before,
        ServiceMeasure measure,
        Func<int, Estimate> benefitOf,
        IProgress<StudyProgress>? progress
    )
    {
        var planner = new Planner(measure, judged.Study.Damage.Inventory, upgrades!.Candidates, benefitOf);
        var ranking = planner.Ranking();
        List<string> warnings = [.. before.Warnings, .. upgrades.Notes];
        var plan = planner.Plan(settings, warnings, progress);
        if (plan is not null && upgrades.OfFacilities is { } facilities)
            plan = plan with { Facilities = facilities.RowsWith(plan.Steps.Select(step => step.Candidate)) };
        int unknown = ranking.Count(each => double.IsNaN(each.Benefit.Mean));
        if (unknown > 0)
        {
            warnings.Add(
                settings.RanksByPairs
                    ? $"the effort ran out before {Numbers.Count(unknown, "candidate")} that looked least promising, so their benefit is not known. "
                        + "Give fewer and larger `candidates`, or more `realizations`."
                    : $"damaged in every realization, so that their benefit is not known: {Numbers.Count(unknown, "pipe")}."
            );
        }
        if (measure.Failed > 0)
            warnings.Add(
                $"in the search, {Numbers.Count(measure.Failed, "solve")} failed, and earned their plans no gain."
            );
        return before with { Ranking = ranking, Plan = plan, Warnings = [.. warnings] };
    }

    /// <summary>
    /// Follows a few realizations through the later hours, since a plan that is judged early may miss a later and larger loss.
    /// </summary>
    private (double Hour, Estimate Served)? FindWorseHour(List<string> warnings, CancellationToken cancellation)
    {
        if (quake.Hours.All(hour => hour <= judged.Hour))
            return null;
        var study = judged.Study;
        int? count = study.Damage.IsRandom ? Math.Min(MaxLaterHoursRealizations, study.Stopping.MaxCount) : null;
        var allHours = study.Settings with
        {
            Hours = [judged.Hour, .. quake.Hours.Where(hour => hour > judged.Hour)],
            Realizations = count,
        };
        QuakeResult followed;
        try
        {
            followed = new QuakeStudy(network, allHours).Run(cancellation: cancellation);
        }
        catch (Exception error) when (error is InputException or NoSolutionException)
        {
            // The ranking and the plan stand without the later hours.
            warnings.Add($"service at the later hours is not known: {error.Message}");
            return null;
        }
        if (followed.Failed > 0)
        {
            string failed = Numbers.Count(followed.Failed, "realization");
            warnings.Add($"in following the later hours, {failed} had no solution, and entered no mean.");
        }
        var hours = followed.Hours;
        var headline = WorstHour.OrFirst(hours, each => ServiceInFocus(each).Mean);
        return headline == hours[0] ? null : (headline.Hour, ServiceInFocus(headline));
    }

    private Estimate ServiceInFocus(ServiceResult service) =>
        settings.Focus switch
        {
            { Node: { } id } => service.Nodes.First(node => node.Id == id).Serviceability,
            { Area: { } name } => service.Areas.First(area => area.Name == name).Si,
            _ => service.Si,
        };
}

using System.Numerics;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>One realization's loss, divided. All is by cause, and then by hour.</summary>
/// <param name="Sampled">Which realization.</param>
/// <param name="Causes">Those that it has.</param>
/// <param name="Charges">As <see cref="JointLoss.Charges"/>.</param>
/// <param name="LossesWithout">The loss with all the other causes; null for a cause until that is solved.</param>
internal sealed record DividedLoss(
    SampledRealization Sampled,
    List<LossCause> Causes,
    double[][] Charges,
    double[]?[] LossesWithout
);

/// <summary>Divides a study's loss under one treatment among its causes, by solving parts of some realizations' damage.</summary>
internal sealed class LossDivision
{
    /// <summary>So many causes at each hour are also taken away alone.</summary>
    private const int LeadingCauses = 3;

    /// <summary>So many realizations are drawn, and not solved, to see how many causes one has.</summary>
    private const int TrialDraws = 12;

    /// <summary>Taking a cause away can change a small loss by much more than its size, so none may stand for too many.</summary>
    private const double EvenPart = 0.05;

    private readonly QuakeStudy study;
    private readonly CauseCatalogue catalogue;
    private readonly ServiceResult[] hours;
    private readonly CauseTally[] tallies;
    private readonly LossSample sample;
    private readonly CancellationToken cancellation;

    /// <param name="study">The study.</param>
    /// <param name="catalogue">Its causes.</param>
    /// <param name="hours">Its results under one treatment.</param>
    /// <param name="cancellation">Ends the work with an exception.</param>
    public LossDivision(
        QuakeStudy study,
        CauseCatalogue catalogue,
        ServiceResult[] hours,
        CancellationToken cancellation
    )
    {
        this.study = study;
        this.catalogue = catalogue;
        this.hours = hours;
        this.cancellation = cancellation;
        tallies =
        [
            .. hours.Select((each, hour) => new CauseTally(each, hour, study.Damage.IsCertain, catalogue.OnlyCause)),
        ];
        sample = new LossSample([.. tallies.Select(tally => tally.Excesses)], EvenPart);
    }

    private Treatment Treatment => hours[0].Treatment;

    /// <summary>How many realizations so many solves would divide.</summary>
    public double CountFor(double solves)
    {
        // Drawing a realization again costs about this part of a solve.
        const double Redraw = 0.1;
        var motion = study.Damage.Hazard.NewMotionSample();
        double SolvesOf(SampledRealization sampled)
        {
            cancellation.ThrowIfCancellationRequested();
            int causes = catalogue.Draw(NumberOf(sampled), motion).Causes.Count;
            double takenAway = causes > LeadingCauses + 1 ? LeadingCauses - 1 : 0;
            return Redraw + JointLoss.SolvesFor(causes, hours.Length) + takenAway;
        }
        var trial = sample.Choose(
            (int)Math.Clamp(solves, 1, TrialDraws),
            RealizationStreams.OfSubsample(study.Settings.Seed, Subsample.Trial)
        );
        return solves / trial.Select(SolvesOf).DefaultIfEmpty(1).Average();
    }

    /// <summary>By hour.</summary>
    /// <param name="size">Of the subsample; 0 where only one cause is possible.</param>
    /// <param name="progress">Told the share that is done, from any thread.</param>
    public CaseCauses[] Run(int size, Action<double> progress)
    {
        var chosen =
            size == 0 ? [] : sample.Choose(size, RealizationStreams.OfSubsample(study.Settings.Seed, Subsample.Causes));
        var divided = new DividedLoss[chosen.Count];
        int done = 0;
        void DivideOne(int index, PartSolver solver)
        {
            divided[index] = Divide(chosen[index], solver);
            progress((double)Interlocked.Increment(ref done) / chosen.Count);
        }
        ParallelLoop.For(chosen.Count, study.Threads, NewSolver, DivideOne, cancellation);
        foreach (var tally in tallies)
            tally.Add(divided);

        HashSet<LossCause> leading = [.. tallies.SelectMany(tally => tally.Leading(LeadingCauses))];
        bool IsWanted(DividedLoss each, int cause) =>
            each.LossesWithout[cause] is null && leading.Contains(each.Causes[cause]);
        void TakeAwayLeading(int index, PartSolver solver)
        {
            var each = divided[index];
            int[] wanted = [.. Enumerable.Range(0, each.Causes.Count).Where(cause => IsWanted(each, cause))];
            if (wanted.Length == 0)
                return;
            var joint = JointLossOf(each.Sampled, solver.Draw(NumberOf(each.Sampled)), solver);
            foreach (int cause in wanted)
                each.LossesWithout[cause] = joint.LossWithout(cause);
        }
        ParallelLoop.For(divided.Length, study.Threads, NewSolver, TakeAwayLeading, cancellation);
        return [.. tallies.Select(tally => tally.Result(divided))];
    }

    private PartSolver NewSolver() => new PartSolver(study, catalogue, Treatment, cancellation);

    private int NumberOf(SampledRealization sampled) => hours[0].Realizations[sampled.Place].Number;

    private DividedLoss Divide(SampledRealization sampled, PartSolver solver)
    {
        int number = NumberOf(sampled);
        var damage = solver.Draw(number);
        var joint = JointLossOf(sampled, damage, solver);
        var orders = new RealizationStreams(study.Settings.Seed, number).OrdersOfCauses();
        double[][] charges = joint.Charges(orders, mustBeExact: study.Damage.IsCertain);
        double[]?[] without = [.. Enumerable.Range(0, damage.Causes.Count).Select(joint.KnownLossWithout)];
        return new DividedLoss(sampled, damage.Causes, charges, without);
    }

    private JointLoss JointLossOf(SampledRealization sampled, CausedDamage damage, PartSolver solver) =>
        new JointLoss(
            damage.Causes.Count,
            intactLoss: [.. hours.Select(each => 1 - each.IntactSi)],
            fullLoss: [.. hours.Select(each => 1 - each.Realizations[sampled.Place].Si)],
            (present, hourCount) => solver.LossWith(damage, present, hourCount)
        );

    /// <summary>One thread's means of solving the damage of some of a realization's causes.</summary>
    private sealed class PartSolver(
        QuakeStudy study,
        CauseCatalogue catalogue,
        Treatment treatment,
        CancellationToken cancellation
    )
    {
        private readonly RealizationSolver withFires = new(study, cancellation);
        private readonly RealizationSolver withoutFires = new(study, cancellation) { DrawsFires = false };

        private GroundMotionSample Motion => field ??= study.Damage.Hazard.NewMotionSample();

        private Service[] ByHour => field ??= [.. study.Settings.Hours.Select(_ => new Service(study))];

        public CausedDamage Draw(int realization) => catalogue.Draw(realization, Motion);

        public double[] LossWith(CausedDamage damage, BigInteger present, int hourCount)
        {
            bool[] isPresent = [.. damage.Causes.Select((_, cause) => !(present >> cause).IsEven)];
            bool Has(LossCause cause) => damage.Causes.Contains(cause) && isPresent[damage.Causes.IndexOf(cause)];
            List<PlacedDamage> part = [.. damage.Damages.Where((_, i) => isPresent[damage.CauseOfDamage[i]])];
            var solver = Has(LossCause.Fires) ? withFires : withoutFires;
            solver.DemandFactors = Has(LossCause.Distribution) ? study.Customers.DemandFactors : null;
            solver.SolveHours(part, treatment, ByHour.AsSpan(0, hourCount));
            return [.. ByHour.Take(hourCount).Select(service => 1 - service.Si)];
        }
    }
}

using EpaSharp.Hydraulics;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>Solves a subsample again under one treatment, to see how each junction and area comes to lack water.</summary>
/// <param name="study">The study.</param>
/// <param name="hours">Its results under that treatment.</param>
/// <param name="cancellation">Ends the work with an exception.</param>
internal sealed class ReasonSurvey(QuakeStudy study, ServiceResult[] hours, CancellationToken cancellation)
{
    /// <summary>A junction's own loss may come in realizations that cost the network little, so much of the sample is spread evenly.</summary>
    private const double EvenPart = 0.5;

    private readonly Customers customers = study.Customers;

    // The rows are the customers, then the areas, and then the network.
    private int FirstArea => customers.Nodes.Length;

    private int NetworkRow => FirstArea + customers.Areas.Length;

    /// <summary>By hour.</summary>
    /// <param name="size">Of the subsample.</param>
    /// <param name="progress">Told the share that is done.</param>
    public CaseReasons[] Run(int size, Action<double> progress)
    {
        // A junction that draws nothing can be dry while the index is 1.
        bool isAnyIdle = hours[0].Nodes.Any(node => node.DemandLitresPerSecond == 0);
        var sample = new LossSample([.. hours.Select(LossesOf)], EvenPart, includesLossless: isAnyIdle);
        var chosen = sample.Choose(size, RealizationStreams.OfSubsample(study.Settings.Seed, Subsample.Reasons));
        ReasonSums[][] sums = [.. hours.Select(_ => new ReasonSums[NetworkRow + 1])];
        int done = 0;
        var work = new OrderedWork<Shortfall[][]>
        {
            Count = chosen.Count,
            Threads = study.Threads,
            NewResult = () => [.. hours.Select(_ => new Shortfall[NetworkRow + 1])],
            NewWorker = () => NewSolver(chosen),
            Accept = byHour =>
            {
                Add(byHour, chosen[done].StandsFor, sums);
                done++;
                progress((double)done / chosen.Count);
                return true;
            },
        };
        if (chosen.Count > 0)
            work.Run(cancellation);
        cancellation.ThrowIfCancellationRequested();
        return [.. sums.Select(ResultOf)];
    }

    private static double[] LossesOf(ServiceResult service) =>
        [.. service.Realizations.Select(each => 1 - each.Si > JointLoss.LeastLoss ? 1 - each.Si : 0)];

    private static void Add(Shortfall[][] byHour, double[] standsFor, ReasonSums[][] sums)
    {
        foreach (var (hour, rows) in byHour.Index())
        {
            for (int row = 0; row < rows.Length; row++)
                sums[hour][row].Add(rows[row].Times(standsFor[hour]));
        }
    }

    /// <summary>An hour with no solution is left at no loss, and so enters no share, as it enters no mean of the study.</summary>
    private Action<long, Shortfall[][]> NewSolver(List<SampledRealization> chosen)
    {
        var meter = new ReasonMeter(study);
        var solver = new RealizationSolver(study, cancellation);
        var motion = study.Damage.Hazard.NewMotionSample();
        Service[] services = [.. hours.Select(_ => new Service(study))];
        return (job, byHour) =>
        {
            Array.ForEach(byHour, Array.Clear);
            var damages = study.Damage.Draw(hours[0].Realizations[chosen[(int)job].Place].Number, motion);
            solver.OnStruck = damaged => meter.Begin(damaged, damages);
            solver.OnSolved = (damaged, service) =>
            {
                var rows = byHour[Array.IndexOf(services, service)];
                meter.Read(damaged, service, rows.AsSpan(0, FirstArea));
                SumByDemand(damaged.State, rows);
            };
            solver.SolveHours(damages, hours[0].Treatment, services);
        };
    }

    /// <summary>Fills in the rows of the areas and the network, with the weights that the index has.</summary>
    private void SumByDemand(HydraulicState state, Shortfall[] rows)
    {
        bool isAnyAsking = ServiceMeter.IsAnyAsking(state);
        foreach (var (customer, node) in customers.Nodes.Index())
        {
            double asked = Math.Max(0, state.Demand[node]) / (customers.DemandFactors?[node] ?? 1);
            var unmet = rows[customer].Times(isAnyAsking ? asked : customers.MeanDraws[node]);
            rows[NetworkRow] = rows[NetworkRow].Plus(unmet);
            int areaRow = FirstArea + customers.AreaOf[customer];
            if (areaRow < NetworkRow)
                rows[areaRow] = rows[areaRow].Plus(unmet);
        }
    }

    private CaseReasons ResultOf(ReasonSums[] sums)
    {
        var rows = Array.ConvertAll(sums, each => each.Shares(study.Damage.IsCertain));
        return new CaseReasons(
            rows[NetworkRow],
            Areas: [.. rows[FirstArea..NetworkRow]],
            Nodes: [.. rows[..FirstArea]]
        );
    }

    private struct ReasonSums
    {
        private WholeSums whole;
        private PartSums cutOff;
        private PartSums lowPressure;
        private PartSums emptyTank;

        public void Add(Shortfall shortfall)
        {
            if (shortfall.Total == 0)
                return;
            whole.Add(shortfall.Total);
            cutOff.Add(shortfall.CutOff, shortfall.Total);
            lowPressure.Add(shortfall.LowPressure, shortfall.Total);
            emptyTank.Add(shortfall.EmptyTank, shortfall.Total);
        }

        public readonly ReasonShares? Shares(bool isExact)
        {
            if (whole.Count == 0)
                return null;
            (Reason Reason, PartSums Sums)[] parts =
            [
                (Reason.CutOff, cutOff),
                (Reason.LowPressure, lowPressure),
                (Reason.EmptyTank, emptyTank),
            ];
            var main = parts.MaxBy(part => part.Sums.Sum);
            return new ReasonShares(
                cutOff.Sum / whole.Sum,
                lowPressure.Sum / whole.Sum,
                emptyTank.Sum / whole.Sum,
                main.Reason,
                isExact ? Estimate.Exact(main.Sums.Sum / whole.Sum) : main.Sums.ShareOf(whole),
                whole.Count
            );
        }
    }
}

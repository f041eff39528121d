using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>The mean index under one treatment, between the reported hours as well as at them.</summary>
/// <param name="Treatment">Which.</param>
/// <param name="Hours">From 0 to the last that is reported.</param>
/// <param name="Si">At each of them.</param>
internal sealed record StepCurve(Treatment Treatment, double[] Hours, double[] Si);

/// <summary>
/// The course of the mean index, read off every solved step. A tally keeps the reported hours alone, so the study's first
/// realizations are solved again, and their mean is shifted to pass through the whole study's at those hours.
/// </summary>
/// <param name="Curves">One for each treatment that has a solution.</param>
/// <param name="Realizations">How many were solved again.</param>
internal sealed record StepCurves(ImmutableArray<StepCurve> Curves, int Realizations)
{
    private const int Intervals = 240;

    /// <summary>Realizations times links that take a second or so. A small network gets so many, whatever its study's length.</summary>
    private const int CheapWork = 60_000;

    /// <summary>A large network gets one in so many of its realizations, so that the curve adds little to the study's time.</summary>
    private const int OneIn = 10;
    private const int MinCount = 4;
    private const int MaxCount = 200;

    /// <summary>An index that is solved again and differs by more is not that of the stored realization.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>Null if only the strike is reported, if the work is cancelled, or if stored realizations no longer come out the same.</summary>
    public static StepCurves? Of(QuakeStudy study, QuakeResult result, CancellationToken cancellation)
    {
        int all = result.Service.Realizations.Count;
        int wanted = Math.Max(CheapWork / Math.Max(1, study.Network.LinkCount), all / OneIn);
        return Of(study, result, Math.Min(all, Math.Clamp(wanted, MinCount, MaxCount)), cancellation);
    }

    public static StepCurves? Of(QuakeStudy study, QuakeResult result, int count, CancellationToken cancellation)
    {
        double lastHour = study.Settings.Hours[^1];
        if (lastHour == 0)
            return null;
        var even = Enumerable.Range(0, Intervals).Select(i => lastHour * i / Intervals);
        double[] hours = [.. study.Settings.Hours.Concat(even).DistinctBy(Seconds).Order()];
        var courses = new double[]?[count][];
        try
        {
            var options = new ParallelOptions
            {
                MaxDegreeOfParallelism = study.Threads,
                CancellationToken = cancellation,
            };
            Parallel.For(
                0,
                count,
                options,
                () => new Follower(study, hours, cancellation),
                (place, _, follower) =>
                {
                    courses[place] = follower.Follow(result.Service.Realizations[place].Number);
                    return follower;
                },
                _ => { }
            );
        }
        catch (OperationCanceledException)
        {
            return null;
        }

        List<StepCurve> curves = [];
        foreach (var (i, treatment) in study.Settings.Treatments.Index())
        {
            ServiceResult[] reported = [.. result.Cases.Where(each => each.Treatment == treatment)];
            double[]?[] ofTreatment = [.. courses.Select(each => each[i])];
            if (!AreAsStored(ofTreatment, hours, reported))
                return null;
            double[][] solved = [.. ofTreatment.OfType<double[]>()];
            if (solved.Length == 0)
                continue;
            double[] mean = [.. hours.Select((_, point) => solved.Average(course => course[point]))];
            curves.Add(new StepCurve(treatment, hours, Shifted(mean, hours, reported)));
        }
        return new StepCurves([.. curves], count);
    }

    private static long Seconds(double hour) => (long)Math.Round(hour * TimeParameters.Hour);

    private static int PointOf(double[] hours, ServiceResult reported) =>
        Array.FindIndex(hours, hour => Seconds(hour) == Seconds(reported.Hour));

    private static bool AreAsStored(double[]?[] courses, double[] hours, ServiceResult[] reported)
    {
        foreach (var service in reported)
        {
            int point = PointOf(hours, service);
            foreach (var (course, stored) in courses.Zip(service.Realizations))
            {
                if (course is not null && !(Math.Abs(course[point] - stored.Si) <= Tolerance))
                    return false;
            }
        }
        return true;
    }

    /// <summary>The shift changes linearly from each reported hour to the next, and starts at 0 if the strike is not reported.</summary>
    private static double[] Shifted(double[] mean, double[] hours, ServiceResult[] reported)
    {
        double[] shifted = [.. mean];
        int from = 0;
        double shiftBefore = 0;
        foreach (var service in reported)
        {
            int to = PointOf(hours, service);
            double shift = service.Si.Mean - mean[to];
            for (int point = from; point <= to; point++)
            {
                double along = to == from ? 1 : (hours[point] - hours[from]) / (hours[to] - hours[from]);
                shifted[point] = Math.Clamp(mean[point] + double.Lerp(shiftBefore, shift, along), 0, 1);
            }
            from = to;
            shiftBefore = shift;
        }
        return shifted;
    }

    /// <summary>One thread's means of following a realization. A step's index holds until the next step.</summary>
    private sealed class Follower
    {
        private readonly long[] seconds;
        private readonly RealizationSolver solver;
        private readonly SolvedRealization solved;
        private readonly QuakeStudy study;
        private double[]?[] byTreatment = [];

        public Follower(QuakeStudy study, double[] hours, CancellationToken cancellation)
        {
            this.study = study;
            seconds = Array.ConvertAll(hours, Seconds);
            solver = new RealizationSolver(study, cancellation) { StepSolved = Record };
            solved = new SolvedRealization(study);
        }

        /// <summary>By treatment: the index at each hour, or null if some step has no solution.</summary>
        public double[]?[] Follow(int number)
        {
            var courses = new double[]?[study.Settings.Treatments.Length];
            byTreatment = courses;
            solver.Solve(number, solved);
            int hourCount = study.Settings.Hours.Length;
            for (int i = 0; i < courses.Length; i++)
            {
                if (solved.Cases[(i + 1) * hourCount - 1].Failure is not null)
                    courses[i] = null;
            }
            return courses;
        }

        private void Record(Treatment treatment, long elapsed, double si)
        {
            int place = study.Settings.Treatments.IndexOf(treatment);
            byTreatment[place] ??= new double[seconds.Length];
            int first = Array.FindIndex(seconds, each => each >= elapsed);
            byTreatment[place].AsSpan(first).Fill(si);
        }
    }
}

using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Reliability;

/// <summary>
/// The pressures of many realizations of the leak areas. One with no solution is counted, and enters no mean.
/// </summary>
/// <param name="Nodes">By junction.</param>
/// <param name="Count">The realizations that were drawn.</param>
/// <param name="Failed">Those of them that have no solution.</param>
internal sealed record LeakSample(NodeReliability[] Nodes, int Count, int Failed)
{
    /// <summary>Keeps these random numbers apart from the others of the same seed.</summary>
    private const int StreamPurpose = 10;

    /// <summary>
    /// Enough realizations to hold even a reliability of one half, whose variance is the largest, to a tolerance.
    /// </summary>
    public static int CountFor(double tolerance) => (int)Estimate.CountFor(mean: 0.5, variance: 0.25, tolerance);

    public static LeakSample Of(
        LeakModel leaks,
        int count,
        IProgress<StudyProgress>? progress,
        CancellationToken cancellation
    )
    {
        double minPressure = leaks.Settings.MinPressure;
        var moments = new Moments[leaks.Junctions.Length];
        long[] timesKept = new long[moments.Length];
        int done = 0;
        int failed = 0;
        void Add(double[]? pressures)
        {
            done++;
            progress?.Report(new StudyProgress("sampling", (double)done / count));
            if (pressures is null)
            {
                failed++;
                return;
            }
            for (int junction = 0; junction < pressures.Length; junction++)
            {
                moments[junction].Add(pressures[junction]);
                if (pressures[junction] >= minPressure)
                    timesKept[junction]++;
            }
        }
        Draw(leaks, leaks.Areas, count, Add, cancellation);

        NodeReliability Summarize(Moments pressure, long kept)
        {
            double beta = NodeReliability.BetaOf(pressure.Mean - minPressure, pressure.Deviation);
            return new NodeReliability(
                pressure.Mean,
                pressure.Deviation,
                beta,
                Estimate.OfProportion(kept, pressure.Count)
            );
        }
        return new LeakSample([.. moments.Zip(timesKept, Summarize)], count, failed);
    }

    /// <summary>
    /// Hands over each realization in order: its pressures in m by junction, or null if it has no solution.
    /// </summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static void Draw(
        LeakModel leaks,
        LeakArea[] areas,
        int count,
        Action<double[]?> accept,
        CancellationToken cancellation,
        long firstRealization = 1
    )
    {
        var work = new OrderedWork<Solution>
        {
            Count = count,
            Threads = leaks.Threads,
            NewResult = () => new Solution(leaks.Junctions.Length),
            NewWorker = () =>
            {
                var network = new DamagedNetwork(leaks.Intact);
                return (job, solution) => Solve(leaks, areas, firstRealization + job, network, solution);
            },
            Accept = solution =>
            {
                accept(solution.IsSolved ? solution.Pressures : null);
                return true;
            },
        };
        work.Run(cancellation);
        cancellation.ThrowIfCancellationRequested();
    }

    public IEnumerable<string> Warnings()
    {
        if (Failed > 0)
            yield return Invariant(
                $"{Failed:N0} of {Numbers.Count(Count, "realization")} had no solution, and no part in the means."
            );
    }

    private static void Solve(
        LeakModel leaks,
        LeakArea[] areas,
        long realization,
        DamagedNetwork network,
        Solution solution
    )
    {
        // A pipe takes the common number with chance √ρ, which gives two like pipes the correlation ρ.
        var random = new RandomStream(leaks.Quake.Seed, realization, StreamPurpose);
        double common = random.Uniform();
        double chanceOfCommon = Math.Sqrt(leaks.Settings.Correlation);
        double DrawShare(int pipe)
        {
            bool takesCommon = chanceOfCommon > 0 && random.Uniform() < chanceOfCommon;
            return areas[pipe].At(takesCommon ? common : random.Uniform());
        }
        solution.IsSolved = leaks.Solve(network, DrawShare).IsBalanced;
        for (int junction = 0; junction < solution.Pressures.Length; junction++)
            solution.Pressures[junction] = leaks.PressureIn(network.State, junction);
    }

    private sealed class Solution(int junctionCount)
    {
        public double[] Pressures { get; } = new double[junctionCount];

        public bool IsSolved { get; set; }
    }
}

using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;

namespace EpaSharp.Studies.Reliability;

/// <summary>
/// The chance that each junction keeps its pressure when every pipe has a leak of random area, after Chen, Li and Ye.
/// It is safe to share between threads.
/// </summary>
public sealed class ReliabilityStudy
{
    /// <summary>A finer tolerance would take more than 100 million realizations.</summary>
    internal const double MinTolerance = 1e-4;

    private readonly LeakModel leaks;

    /// <summary>Checks the inputs and solves the intact network.</summary>
    /// <param name="network">The model.</param>
    /// <param name="quake">
    /// The hazard, the hour at which it strikes, the seed, and the realizations or the tolerance.
    /// </param>
    /// <param name="settings">The defaults if null.</param>
    /// <exception cref="InputException">The model or the settings cannot be used.</exception>
    /// <exception cref="NoSolutionException">The intact network has no solution.</exception>
    public ReliabilityStudy(Network network, QuakeSettings quake, ReliabilitySettings? settings = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(quake);
        settings ??= new ReliabilitySettings();
        if (!Enum.IsDefined(settings.Method))
            throw new InputException("`method` is not one of fosm and monte-carlo.");
        SettingRange.Require("tolerance", quake.Tolerance, MinTolerance, 1);
        leaks = new LeakModel(new CompiledNetwork(network), quake, settings);
    }

    /// <summary>Finds every junction's reliability.</summary>
    /// <param name="progress">Told after each realization, from any thread, one call at a time.</param>
    /// <param name="cancellation">Ends the study after the solves under way.</param>
    /// <exception cref="NoSolutionException">
    /// There is no solution at the mean leak areas or, under Monte Carlo, in any realization.
    /// </exception>
    /// <exception cref="OperationCanceledException">The study was cancelled.</exception>
    public ReliabilityResult Run(IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        bool isFosm = leaks.Settings.Method == ReliabilityMethod.Fosm;
        var fosm = isFosm ? new Fosm(leaks, leaks.Areas, cancellation) : null;
        int defaultCount = isFosm ? FosmCheck.SampleSize : LeakSample.CountFor(leaks.Quake.Tolerance);
        var sample = LeakSample.Of(leaks, leaks.Quake.Realizations ?? defaultCount, progress, cancellation);
        if (!isFosm && sample.Failed == sample.Count)
            throw new NoSolutionException("no realization has a solution.");

        var nodes = fosm?.Nodes ?? sample.Nodes;
        List<string> warnings = [.. sample.Warnings(), .. leaks.Warnings()];
        string? disagreement = isFosm ? FosmCheck.Disagreement(leaks, nodes, sample) : null;
        if (disagreement is not null)
            warnings.Insert(0, disagreement);
        int weakest = leaks.Customers.MinBy(junction => nodes[junction].Beta);
        return new ReliabilityResult(leaks.Quake, leaks.Settings, JunctionsOf(nodes, sample))
        {
            Pipes = PipesOf(fosm?.Sensitivities(weakest)),
            Realizations = sample.Count,
            Failed = sample.Failed,
            FosmAgreesWithSample = isFosm ? disagreement is null : null,
            Warnings = [.. warnings],
            IsDamageRandom = leaks.Damage.IsRandom,
        };
    }

    private ImmutableArray<JunctionReliability> JunctionsOf(NodeReliability[] nodes, LeakSample sample)
    {
        JunctionReliability Describe(NodeReliability node, int junction) =>
            new(leaks.IdOf(junction))
            {
                MeanPressure = node.Mean,
                PressureDeviation = node.Deviation,
                Beta = node.Beta,
                Reliability = node.Reliability,
                SampleReliability = sample.Nodes[junction].Reliability.Mean,
                DemandLitresPerSecond = leaks.Demands[junction],
                IntactPressure = leaks.IntactPressure(junction),
            };
        return [.. nodes.Select(Describe)];
    }

    private ImmutableArray<PipeLeak> PipesOf(double[]? sensitivities)
    {
        PipeLeak Describe(LeakArea area, int pipe) =>
            new(leaks.Damage.Inventory.Pipes[pipe].Pipe.Id)
            {
                LightProbability = area.Light,
                SeriousProbability = area.Serious,
                MeanAreaShare = area.Mean,
                AreaShareDeviation = area.Deviation,
                WeakestSensitivity = sensitivities?[pipe],
            };
        return [.. leaks.Areas.Select(Describe)];
    }
}

using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Ageing;

/// <summary>
/// Roughens the pipes of a network year by year, and finds its service life, its probability of failure and a bound on surge.
/// It is safe to share between threads.
/// </summary>
public sealed class AgeingStudy
{
    private readonly AgeingModel model;
    private readonly Coefficients coefficients;

    /// <summary>Checks the inputs, and solves the model as it is up to its peak demand.</summary>
    /// <exception cref="InputException">The model or the settings cannot be used.</exception>
    /// <exception cref="NoSolutionException">The model has no solution as it is.</exception>
    public AgeingStudy(Network network, AgeingSettings settings)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(settings);
        ArgumentNullException.ThrowIfNull(settings.Materials);
        ArgumentNullException.ThrowIfNull(settings.Pipes);
        if (settings.Covs.IsDefault)
            throw new ArgumentException("The coefficients of variation are not initialized.", nameof(settings));
        AgeingRanges.Check(network, settings);
        coefficients = new Coefficients(settings.Coefficients);
        model = new AgeingModel(network, settings);
    }

    /// <summary>The model as it is judged, so that its map can be checked before the work.</summary>
    internal Network Network => model.Network.Model;

    /// <summary>Runs every year, and then the samples.</summary>
    /// <param name="progress">Told of the stages years and sampling, from any thread, one call at a time.</param>
    /// <param name="cancellation">Ends the study after the solves under way.</param>
    /// <exception cref="InputException">No open path joins the ends of the profile.</exception>
    /// <exception cref="NoSolutionException">A step has no solution before any junction has fallen short.</exception>
    /// <exception cref="OperationCanceledException">The study was cancelled.</exception>
    public AgeingResult Run(IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default)
    {
        var life = ServiceLife.Of(model, progress, cancellation);
        var surge = new SurgeScreening(model, life.Years, coefficients);
        var result = new AgeingSummary(model, life, surge).Of(FindProfile(life));
        result = result with { FailureCurves = FindFailures(life, progress, cancellation) };
        return result with { Warnings = [.. new AgeingWarnings(model, life, surge, result).All()] };
    }

    private Station[] FindProfile(ServiceLife life)
    {
        var network = model.Network;
        int? NodeOf(string? id) => id is null ? null : network.Node(id);
        bool isLooped = network.LinkCount >= network.NodeCount;
        return Profile.Between(
            model.Peak.Start,
            start: NodeOf(model.Settings.ProfileFrom),
            end: NodeOf(model.Settings.ProfileTo ?? model.Tank?.Id),
            preferredEnd: isLooped ? life.Critical.Node : null
        );
    }

    private ImmutableArray<FailureCurve> FindFailures(
        ServiceLife life,
        IProgress<StudyProgress>? progress,
        CancellationToken cancellation
    )
    {
        double[] covs = [.. model.Settings.Covs.Distinct()];
        var form = new FormEstimate(model, life, cancellation);
        List<FailureCurve> curves = [];
        foreach (double cov in covs)
        {
            void Report(double share) =>
                progress?.Report(new StudyProgress("sampling", (curves.Count + share) / covs.Length));
            var tally = new FailureSampler(model, cov, cancellation).Run(life.NeverRecovers(model.Span), Report);
            curves.Add(tally.Summarize(cov, year => form.In(year, cov)));
        }
        return [.. curves];
    }
}

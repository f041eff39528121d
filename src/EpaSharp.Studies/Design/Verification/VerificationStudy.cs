using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Design;

/// <summary>Holds a network to its limits at every step of its run and in each fire, and finds where it needs fittings.</summary>
public sealed class VerificationStudy
{
    private readonly Network model;
    private readonly VerificationSettings settings;

    /// <summary>Checks the settings.</summary>
    /// <exception cref="InputException">A setting is out of range, or does not fit the model.</exception>
    public VerificationStudy(Network network, VerificationSettings settings)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(settings);
        ArgumentNullException.ThrowIfNull(settings.Limits);
        settings.Limits.Validate(network);
        SettingRange.Require("pressure_class", settings.PressureClassBar, 0.1);
        SettingRange.Require("hydrant_reach", settings.HydrantReach, min: 0);
        SettingChecks.Initialized(settings.Sizes);
        SettingChecks.Threads(settings.Threads);
        model = network;
        this.settings = settings;
    }

    /// <summary>Makes every check. A network that fails is a result, and no error.</summary>
    /// <exception cref="InputException">The model is not valid.</exception>
    /// <exception cref="NoSolutionException">A step has no solution, and no limit has failed before it.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public VerificationResult Run(IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        var limits = settings.Limits;
        bool isScreening = settings.ScreensFires && limits.Fires.IsEmpty;
        if (isScreening)
        {
            var everyJunction = model.Nodes.OfType<Junction>().Select(junction => ImmutableArray.Create(junction.Id));
            limits = limits with { Fires = [.. everyJunction], ChecksHydrants = false };
        }
        return new Verification(new DesignBasis(model, limits), settings).Run(isScreening, progress, cancellation);
    }
}

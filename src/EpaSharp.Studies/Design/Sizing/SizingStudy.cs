using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Design;

/// <summary>Chooses cheap diameters that meet some limits at every step of a model's run, by simulated annealing.</summary>
public sealed class SizingStudy
{
    private readonly Network model;
    private readonly SizingSettings settings;
    private readonly PipeSize[] sizes;
    private readonly Pipe[] pipes;

    /// <summary>Checks the settings.</summary>
    /// <param name="network">The diameters of the pipes to size may be anything.</param>
    /// <param name="settings">The sizes and the limits.</param>
    /// <exception cref="InputException">A setting is out of range, or does not fit the model.</exception>
    public SizingStudy(Network network, SizingSettings settings)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(settings);
        ArgumentNullException.ThrowIfNull(settings.Limits);
        model = network;
        this.settings = settings;
        sizes = PipeCatalog.Rising(settings.Sizes);
        foreach (string id in SettingChecks.Initialized(settings.FixedPipes))
            SettingChecks.Element<Pipe>(network, id, "fixed");
        pipes = [.. network.Links.OfType<Pipe>().ExceptBy(settings.FixedPipes, pipe => pipe.Id)];
        if (pipes.Length == 0)
            throw new InputException("there is no pipe to size.", network.SourcePath);
        settings.Limits.Validate(network);
        SettingChecks.Effort(settings.Effort);
        SettingRange.Require("time_limit", settings.TimeLimit.TotalSeconds, 0.1, 2e6);
        SettingChecks.Threads(settings.Threads);
    }

    /// <summary>Searches. A design that misses its limits is a result, and no error.</summary>
    /// <exception cref="InputException">The model is not valid, or no water flows in it.</exception>
    /// <exception cref="NoSolutionException">The model has no solution even with the largest pipes.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public SizingResult Run(IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        double hydrantBore = MinHydrantBore();
        var widest = model.WithDiameters(
            pipes.Select(pipe => (model.LinkIndex(pipe.Id), sizes[^1].InternalDiameterMm))
        );
        var problem = new SizingProblem(new DesignBasis(widest, settings.Limits, hydrantBore), pipes, sizes);
        var search = new SizingSearch(problem, settings, cancellation);
        var best = search.Run(progress);

        SizedPipe[] sized =
        [
            .. pipes.Select((pipe, i) => new SizedPipe(pipe.Id, problem.Lengths[i], sizes[best.Choices[i]])),
        ];
        var design = widest.WithDiameters(
            sized.Select(pipe => (model.LinkIndex(pipe.Id), pipe.Size.InternalDiameterMm))
        );
        var fresh = new DesignBasis(design, settings.Limits, hydrantBore);
        var failures = new WorstFindings();
        WholeRunCheck.Run(fresh, fresh.Network.Diameter, failures, cancellation);

        List<string> warnings = [.. problem.Basis.Warnings];
        if (search.WasShortened)
        {
            warnings.Add(
                "the search was shortened to keep its time limit, so the same seed may give another design. Raise `time_limit`."
            );
        }
        return new SizingResult(design)
        {
            Pipes = [.. sized],
            Cost = best.Cost,
            Failures = [.. failures.All],
            Hours = JudgedHours.Of(problem.Basis.Span),
            Solves = search.Solves,
            Warnings = [.. warnings],
        };
    }

    /// <summary>In mm. A hydrant's limit is a nominal diameter, and the search knows bores: this is the least of a size that meets it.</summary>
    private double MinHydrantBore()
    {
        if (!settings.Limits.ChecksHydrants)
            return 0;
        double nominal = settings.Limits.HydrantDiameter;
        return sizes
            .Where(size => size.NominalDiameterMm >= nominal)
            .Select(size => size.InternalDiameterMm)
            .Append(nominal)
            .Min();
    }
}

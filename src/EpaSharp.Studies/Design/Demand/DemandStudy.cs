using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Design;

/// <summary>Works out the peak flow of a population, and spreads it over a model's junctions.</summary>
public sealed class DemandStudy
{
    private readonly Network? model;
    private readonly DemandSettings settings;

    /// <summary>Checks the settings.</summary>
    /// <param name="network">Null for the peak flow alone.</param>
    /// <param name="settings">Who needs water.</param>
    /// <exception cref="InputException">A setting is out of range, or does not fit the model.</exception>
    public DemandStudy(Network? network, DemandSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        settings.Validate();
        model = network;
        this.settings = settings;
        if (network is null)
        {
            if (settings.HasWeights)
                throw new InputException("`spread` needs a model to spread the flow over.");
            return;
        }
        foreach (string id in settings.OtherConsumers.Select(consumer => consumer.Junction).OfType<string>())
            SettingChecks.Element<Junction>(network, id, "facilities");
        foreach (var (id, _) in settings.JunctionWeights)
            SettingChecks.Element<Junction>(network, id, "spread");
        foreach (var (id, _) in settings.PipeWeights)
            SettingChecks.Element<Pipe>(network, id, "spread");
    }

    /// <summary>Does the work, which takes a moment.</summary>
    /// <exception cref="InputException">There is nothing to spread the flow over.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public DemandResult Run(IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default)
    {
        progress?.Report(new StudyProgress("demands", 0));
        cancellation.ThrowIfCancellationRequested();
        var flows = new DemandResult(settings);
        if (model is null)
            return flows;
        var spread = new DemandSpread(model, flows);
        return new DemandResult(settings)
        {
            Network = spread.LoadedModel(),
            Demands = [.. spread.JunctionDemands()],
            Sections = [.. spread.Sections()],
        };
    }
}

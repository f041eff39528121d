using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Design;

/// <summary>Balances a network of pipes by the method of Hardy Cross, for teaching, and keeps the working.</summary>
public sealed class HardyCrossStudy
{
    private readonly Network model;
    private readonly HardyCrossSettings settings;

    /// <summary>Checks that the method applies.</summary>
    /// <param name="network">Pipes between junctions, reservoirs and tanks.</param>
    /// <param name="settings">The defaults if null.</param>
    /// <exception cref="InputException">The model has more than pipes and fixed demands, or a setting does not fit it.</exception>
    public HardyCrossStudy(Network network, HardyCrossSettings? settings = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        settings ??= new HardyCrossSettings();
        if (ObstacleIn(network) is { } obstacle)
        {
            throw new InputException(
                $"the method of Hardy Cross takes only open or closed pipes and fixed demands, and {obstacle}. \"epasharp run\" solves it.",
                network.SourcePath
            );
        }
        SettingRange.Require("iterations", settings.MaxIterations, 1);
        foreach (var (id, flow) in settings.FirstFlows ?? ImmutableDictionary<string, double>.Empty)
        {
            SettingChecks.Element<Pipe>(network, id, "flows");
            if (!double.IsFinite(flow))
                throw new InputException($"the first flow of pipe {id} is not a number.");
        }
        model = network;
        this.settings = settings;
    }

    /// <summary>Finds the loops, and iterates.</summary>
    /// <exception cref="InputException">A junction has no source, there are more than 500 loops, or the first flows do not balance.</exception>
    /// <exception cref="NoSolutionException">The model has no solution to compare with.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public HardyCrossResult Run(IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        var network = new LoopedNetwork(model, cancellation);
        double[] firstFlows = settings.FirstFlows is { } given ? network.CheckedFlows(given) : network.MadeUpFlows();
        var balance = new LoopBalance(network, firstFlows);
        while (!balance.HasConverged && balance.Iterations < settings.MaxIterations)
        {
            progress?.Report(new StudyProgress("iterations", (double)balance.Iterations / settings.MaxIterations));
            cancellation.ThrowIfCancellationRequested();
            balance.Iterate();
        }
        return new HardyCrossResult(Working(network, firstFlows, balance.Iterations))
        {
            Pipes = [.. balance.Pipes()],
            LoopCount = network.Loops.Length,
            Iterations = balance.Iterations,
            HasConverged = balance.HasConverged,
        };
    }

    private static IEnumerable<LoopTable> Working(LoopedNetwork network, double[] firstFlows, int iterations)
    {
        var balance = new LoopBalance(network, firstFlows);
        while (balance.Iterations < iterations)
        {
            foreach (var table in balance.Iterate())
                yield return table;
        }
    }

    private static string? ObstacleIn(Network model)
    {
        foreach (var link in model.Links)
        {
            string? obstacle = link switch
            {
                Pump => "is a pump",
                Valve => "is a valve",
                Pipe { HasCheckValve: true } => "has a check valve",
                Pipe { LeakArea: 0, LeakExpansion: 0 } => null,
                _ => "leaks",
            };
            if (obstacle is not null)
                return $"{link.Id} {obstacle}";
        }
        if (model.Nodes.FirstOrDefault(node => node is Junction { EmitterCoefficient: > 0 }) is { } emitter)
            return $"{emitter.Id} has an emitter";
        return model.Options.IsPressureDriven ? "this model's demands depend on pressure" : null;
    }
}

using System.Diagnostics.CodeAnalysis;
using EpaSharp.Hydraulics;
using EpaSharp.Model;

namespace EpaSharp.Quality;

// Following a model that is changed during a run.
internal sealed partial class WaterQuality
{
    /// <summary>Takes the model's sources and reactions as they stand. The water stays as it is.</summary>
    [MemberNotNull(nameof(reactions))]
    public void Revise()
    {
        var model = network.Model;
        tolerance = model.Quality.Tolerance * Scale;
        reactions = new Reactions(network, balance, ReactionRate);
        reactions.ForgetStoppedRates();
        for (int i = 0; i < network.NodeCount; i++)
        {
            var node = model.Nodes[i];
            sources[i] = Mode == QualityMode.Chemical && node.Source is { Strength: not 0 } source ? source : null;
            onlyMixes[i] = node is Junction && sources[i] is null && i != traceNode;
        }
        bool growsFromNothing =
            reactions.Exist && model.Quality is not { LimitingPotential: 0, BulkOrder: not 0, TankOrder: not 0 };
        isPure &= !growsFromNothing && Array.TrueForAll(sources, source => source is null);
    }

    /// <summary>Stretches or shrinks the water in a revised pipe to its size, on which the time of travel depends.</summary>
    public void FitToPipe(int link)
    {
        double held = links[link].Contents().Volume;
        if (network.Kind[network.LinkOf[link]] != LinkKind.Pipe || held == 0)
            return;
        double factor = VolumeOf(link) / held;
        for (int i = 0; i < links[link].Count; i++)
            links[link][i].Volume *= factor;
    }

    /// <summary>Lets each tank hold as much as its revised shape does.</summary>
    public void TakeTankCapacities()
    {
        for (int i = 0; i < tanks.Length; i++)
            tanks[i]?.TakeCapacity(network.Tanks[i]!);
    }

    /// <summary>Whether a node is no tank, or one whose size and mixing no revision has changed.</summary>
    public bool SuitsTank(int node) =>
        network.TankAt(node) is not { } shape
        || tanks[node - network.JunctionCount]!.Suits((Tank)network.Model.Nodes[node], shape);

    /// <summary>Gives a tank another volume, all of it at the mean concentration that the tank had.</summary>
    public void Refill(int node, double volume)
    {
        ref var contents = ref tanks[node - network.JunctionCount];
        var tank = (Tank)network.Model.Nodes[node];
        contents = new TankContents(tank, network.TankAt(node)!, volume, contents!.Concentration, tolerance);
    }
}

using EpaSharp.Hydraulics;
using EpaSharp.Model;

namespace EpaSharp.Studies.Serviceability;

/// <summary>One thread's copy of a whole network, on which other pipes and demands are tried. Links and nodes have the solver's numbers.</summary>
internal sealed class TrialNetwork
{
    private readonly HydraulicState start;
    private readonly CompiledNetwork network;
    private readonly double viscosity;

    /// <param name="start">A solved state, which is only read.</param>
    public TrialNetwork(HydraulicState start)
    {
        (this.start, network, State) = (start, start.Network, new(start.Network, start.Settings));
        (Solver, viscosity) = (new(State), network.Units.Viscosity(network.Model.Options.Viscosity));
        Reset();
    }

    public HydraulicState State { get; }

    public GradientSolver Solver { get; }

    /// <summary>Takes up the first solution again, so that a trial does not depend on those before it. Pipes that were changed must be set again.</summary>
    public void Reset() => State.CopyFrom(start);

    /// <summary>The diameter is in feet, and the roughness as the model gives it.</summary>
    public void SetPipe(int link, double diameter, double roughness, double frictionFactor = 1)
    {
        State.Pipes.SetFriction(
            link,
            network.Model.Options.HeadLoss,
            frictionFactor * network.Length[link],
            diameter,
            network.Roughness(roughness),
            viscosity
        );
        if (network.Pipes.Minor[link] > 0)
            State.Pipes.Minor[link] = network.Pipes.Minor[link] * Math.Pow(network.Diameter[link] / diameter, 4);
        State.SetLink(link, State.State[link]);
    }

    /// <summary>Of the demands that draw water, from the first solution's.</summary>
    public void ScaleDemands(double factor)
    {
        for (int node = 0; node < network.JunctionCount; node++)
            State.Demand[node] = start.Demand[node] * (start.Demand[node] > 0 ? factor : 1);
        State.ApplyDemands();
    }

    /// <summary>Solves for the highest pressures: no demand, and tanks a hair below full, so that they still take what is pumped.</summary>
    public bool SolveStillWater()
    {
        for (int node = network.JunctionCount; node < network.NodeCount; node++)
            State.Head[node] = network.TankAt(node)?.MaxHead - 1e-3 ?? State.Head[node];
        ScaleDemands(0);
        return Solver.Solve().IsBalanced;
    }

    /// <summary>At each of some junctions, an outflow that does not depend on pressure, as a fire's.</summary>
    public void Draw(int[] nodes, double litresPerSecond)
    {
        foreach (int node in nodes)
        {
            State.FixedOutflow[node] += litresPerSecond / Units.LitresPerCubicFoot;
            State.Changes.Mark(node);
        }
    }

    /// <summary>In m.</summary>
    public double Pressure(int node) => State.Pressure(node) * Units.MetresPerFoot;

    /// <summary>In m/s, for a diameter in feet.</summary>
    public double Velocity(int link, double diameter) =>
        State.IsOpen(link) ? Math.Abs(State.LineFlow(link)) / PipeCoefficients.Area(diameter) * Units.MetresPerFoot : 0;
}

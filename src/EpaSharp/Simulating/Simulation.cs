using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Simulating;

/// <summary>
/// A run of a model through time, as EPANET makes it. It holds one time's results, and belongs to one thread. To change the
/// model between steps, or to run it again, use a <see cref="Session"/>.
/// </summary>
public sealed class Simulation
{
    private readonly Session session;
    private bool hasStarted;
    private bool hasEnded;

    /// <summary>Prepares a run. Call <see cref="Step"/> to solve time 0.</summary>
    /// <exception cref="InputException">The model has mistakes.</exception>
    public Simulation(Network network)
    {
        session = new Session(network);
        session.Restart();
    }

    /// <inheritdoc cref="Session.Time"/>
    public TimeSpan Time => session.Time;

    /// <inheritdoc cref="Session.IsReportTime"/>
    public bool IsReportTime => hasStarted && session.IsReportTime;

    /// <inheritdoc cref="Session.Warnings"/>
    public IReadOnlyList<string> Warnings => session.Warnings;

    /// <summary>Solves a model at time 0.</summary>
    /// <exception cref="InputException">The model has mistakes.</exception>
    /// <exception cref="NoSolutionException">It has no solution.</exception>
    public static Simulation Solve(Network network)
    {
        var simulation = new Simulation(network);
        simulation.Step();
        return simulation;
    }

    /// <summary>Moves to the next time at which anything changes, and solves it. False once the duration has passed.</summary>
    /// <exception cref="NoSolutionException">This time has no solution, and the model does not ask to go on regardless.</exception>
    public bool Step()
    {
        if (hasEnded || (hasStarted && !session.Advance()))
            return false;
        hasStarted = true;
        // A step that throws ends the run.
        hasEnded = true;
        session.Solve();
        hasEnded = false;
        return true;
    }

    /// <summary>A node's present results.</summary>
    /// <exception cref="KeyNotFoundException">The model has no such node.</exception>
    public NodeResult GetNode(string id) =>
        Results(session.Run!.Network.Model.RequireNodeIndex(id), session.Run.NodeAt);

    /// <summary>A link's present results.</summary>
    /// <exception cref="KeyNotFoundException">The model has no such link.</exception>
    public LinkResult GetLink(string id) =>
        Results(session.Run!.Network.Model.RequireLinkIndex(id), session.Run.LinkAt);

    private T Results<T>(int index, Func<int, T> read) =>
        hasStarted
            ? read(index)
            : throw new InvalidOperationException("There are no results before the first call of Step.");
}

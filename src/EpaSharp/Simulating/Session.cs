using System.Runtime.CompilerServices;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Simulating;

/// <summary>
/// A model that is solved, advanced and changed in turn, as with EPANET's toolkit. It belongs to one thread.
/// Changes are checked and taken in together, at the next call that needs them. New values keep the solver's preparation, and new
/// nodes, links or connections cost one more. Those are possible only at time 0, before anything is operated.
/// New initial values act at once at time 0, and otherwise at the next restart.
/// </summary>
public sealed class Session
{
    private readonly RunScope scope;
    private Network given;
    private NetworkEditor? editor;

    /// <summary>Null unless the run has been changed since the present time was solved.</summary>
    private KeptResults? kept;

    /// <summary>Whether a link or level has been set since the start, which a new run would not know of.</summary>
    private bool isOperated;

    /// <summary>Opens a model, which may still be incomplete.</summary>
    public Session(Network network)
        : this(Guard.NotNull(network), new RunScope()) { }

    internal Session(Network network, RunScope scope)
    {
        given = network;
        this.scope = scope;
    }

    /// <summary>The model with every change so far. Set it to a changed copy for other options, times, controls or rules.</summary>
    public Network Network
    {
        get => editor?.Snapshot() ?? given;
        set
        {
            given = Guard.NotNull(value);
            editor = null;
        }
    }

    /// <summary>The present time, since the start.</summary>
    public TimeSpan Time => TimeSpan.FromSeconds(Run?.Seconds ?? 0);

    /// <summary>Whether this is one of the times that the model asks to have reported.</summary>
    public bool IsReportTime => Run?.IsReportTime ?? new TimeParameters(Network.Times).IsReported(0);

    /// <summary>What has gone amiss since the start, each with its element and first time.</summary>
    public IReadOnlyList<string> Warnings => Run?.Warnings ?? [];

    internal NetworkEditor Editor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => editor ??= new NetworkEditor(given);
    }

    /// <summary>Null until the model is first compiled. It lags behind the changes until <see cref="Prepare"/>.</summary>
    internal NetworkRun? Run { get; private set; }

    /// <summary>How often the graph has been ordered and its matrix laid out. It repeats exactly, so tests guard cost by it.</summary>
    internal int Compilations { get; private set; }

    private bool IsPrepared => ReferenceEquals(Run?.Network.Model, Network);

    /// <summary>The model's node with this ID, in constant time.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public Node ModelNode(string id) => Editor.Nodes.Find(Guard.NotNull(id)) ?? Network.GetNode(id);

    /// <summary>The model's link with this ID, in constant time.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public Link ModelLink(string id) => Editor.Links.Find(Guard.NotNull(id)) ?? Network.GetLink(id);

    /// <summary>Replaces the node with its ID, or adds it, in constant time.</summary>
    public void Set(Node node) => Editor.Nodes.Put(Guard.NotNull(node));

    /// <summary>Replaces the link with its ID, or adds it, in constant time.</summary>
    public void Set(Link link) => Editor.Links.Put(Guard.NotNull(link));

    /// <summary>Replaces the pattern with its ID, or adds it.</summary>
    public void Set(Pattern pattern) => Editor.Patterns.Put(Guard.NotNull(pattern));

    /// <summary>Replaces the curve with its ID, or adds it.</summary>
    public void Set(Curve curve) => Editor.Curves.Put(Guard.NotNull(curve));

    /// <summary>Removes a node, its links, and every control and rule that names any of them.</summary>
    /// <exception cref="KeyNotFoundException">The model has no such node.</exception>
    /// <exception cref="InvalidOperationException">It is the node that the quality analysis traces.</exception>
    public void RemoveNode(string id)
    {
        var node = ModelNode(id);
        if (Editor.IsTraced(node.Id))
            throw new InvalidOperationException(
                $"Node {id} is traced. Change the quality analysis before removing it."
            );
        Editor.RemoveNode(Editor.Nodes.IndexOf(node.Id));
    }

    /// <summary>Removes a link, and every control and rule that names it. Its nodes stay.</summary>
    /// <exception cref="KeyNotFoundException">The model has no such link.</exception>
    public void RemoveLink(string id) => Editor.RemoveLink(Editor.Links.IndexOf(ModelLink(id).Id));

    /// <summary>Changes a link's present status or setting, as a control does. The model's own stay, and return at <see cref="Restart()"/>.</summary>
    /// <exception cref="KeyNotFoundException">The model has no such link.</exception>
    /// <exception cref="InputException">The link cannot be operated so, or the model has mistakes.</exception>
    public void Operate(LinkAction action)
    {
        ArgumentNullException.ThrowIfNull(action);
        KeepResults();
        var run = PrepareAtOnce();
        int link = run.Network.Link(action.Link);
        NetworkValidator.Require(run.Network.Model, action);
        run.Operation.Take(link, action);
        isOperated = true;
    }

    /// <summary>Changes a tank's present level, in ft or m as in the model. Its initial level stays, and returns at <see cref="Restart()"/>.</summary>
    /// <exception cref="KeyNotFoundException">The model has no such node.</exception>
    /// <exception cref="ArgumentException">It is no tank, or the level is beyond its limits.</exception>
    public void SetLevel(string tank, double level)
    {
        if (ModelNode(tank) is not Tank { Diameter: > 0 } found)
            throw new ArgumentException($"Node {tank} is no tank whose level can change.", nameof(tank));
        if (!(level >= found.MinLevel && level <= found.MaxLevel))
            throw new ArgumentOutOfRangeException(
                nameof(level),
                level,
                Invariant($"Tank {tank} has levels from {found.MinLevel} to {found.MaxLevel}.")
            );
        KeepResults();
        var run = PrepareAtOnce();
        int node = run.Network.Node(tank);
        run.SetLevel(node, level / run.Network.Units.Length);
        isOperated = true;
    }

    /// <summary>Solves the present time. It may be solved again after a change, and then starts from the last flows.</summary>
    /// <exception cref="InputException">The model has mistakes.</exception>
    /// <exception cref="InvalidOperationException">Its layout or the kind of its quality analysis was changed after time 0, or after an operation.</exception>
    /// <exception cref="NoSolutionException">This time has no solution, and the model does not ask to go on regardless.</exception>
    public void Solve()
    {
        var run = PrepareAtOnce();
        kept = null;
        run.Solve();
        run.ThrowIfFailed();
    }

    /// <summary>
    /// Moves the tanks and the quality, by the last solution's flows, to the next time at which anything changes. That time is
    /// then still to be solved. False once the duration has passed.
    /// </summary>
    /// <exception cref="InvalidOperationException">The present time has no solution yet.</exception>
    public bool Advance()
    {
        if (!IsPrepared)
            KeepResults();
        var run = PrepareAtOnce();
        if (run.Result is null || run.HasFailed)
            throw new InvalidOperationException("The present time has no solution to advance by. Call Solve first.");
        if (run.Advance() == 0)
            return false;
        kept = null;
        return true;
    }

    /// <summary>Goes back to time 0. The results are then those of a new session of the model as it stands.</summary>
    /// <exception cref="InputException">The model has mistakes.</exception>
    public void Restart() => Restart(keepsFlows: false);

    /// <summary>A node's results at the last solve.</summary>
    /// <exception cref="KeyNotFoundException">The model had no such node then.</exception>
    /// <exception cref="InvalidOperationException">The present time has not been solved.</exception>
    public NodeResult GetNode(string id)
    {
        if (kept is not null)
            return kept.OfNode(id);
        var run = Solved();
        return run.NodeAt(run.Network.Model.RequireNodeIndex(id));
    }

    /// <summary>A link's results at the last solve.</summary>
    /// <exception cref="KeyNotFoundException">The model had no such link then.</exception>
    /// <exception cref="InvalidOperationException">The present time has not been solved.</exception>
    public LinkResult GetLink(string id)
    {
        if (kept is not null)
            return kept.OfLink(id);
        var run = Solved();
        return run.LinkAt(run.Network.Model.RequireLinkIndex(id));
    }

    /// <inheritdoc cref="NetworkRun.Restart"/>
    internal NetworkRun Restart(bool keepsFlows)
    {
        var before = Run;
        TakeChanges(mayStartOver: true);
        if (Run == before)
            Run!.Restart(keepsFlows);
        kept = null;
        isOperated = false;
        return Run!;
    }

    /// <summary>Takes in the changes, and gives the run. New initial values wait for the next restart, as in EPANET.</summary>
    /// <exception cref="InputException">The model has mistakes, and the run stays as it was.</exception>
    internal NetworkRun Prepare()
    {
        TakeChanges(mayStartOver: Run is not { Seconds: > 0 });
        return Run!;
    }

    /// <summary>As <see cref="Prepare"/>, for a run that is over: a new layout is allowed at any time, and gives a new run.</summary>
    internal NetworkRun PrepareAnew()
    {
        TakeChanges(mayStartOver: true);
        return Run!;
    }

    private NetworkRun PrepareAtOnce()
    {
        bool isAtStart = Run is not { Seconds: > 0 };
        if (TakeChanges(mayStartOver: isAtStart && !isOperated) is { } revision && isAtStart)
            InitialValues.Take(Run!, revision);
        return Run!;
    }

    /// <summary>Gives what was revised in the run; null if nothing changed, or the run is a new one.</summary>
    private Revision? TakeChanges(bool mayStartOver)
    {
        if (IsPrepared)
            return null;
        var model = Network;
        var revision = Run is null ? null : Revision.Between(Run.Network.Model, model);
        if (revision is not null && KeepsAnalysis(revision) && Run!.Network.HasLayoutOf(revision))
        {
            Run.Revise(revision);
            return revision;
        }
        if (!mayStartOver)
            throw new InvalidOperationException(
                "Nodes, links, their kinds and the kind of quality analysis can change only at time 0, before Operate or SetLevel. Call Restart first."
            );
        Run = new NetworkRun(new CompiledNetwork(model), scope);
        Compilations++;
        return null;
    }

    private bool KeepsAnalysis(Revision revision)
    {
        var before = revision.Before.Quality;
        var after = revision.After.Quality;
        return !scope.HasQuality || (before.Mode == after.Mode && before.TraceNode == after.TraceNode);
    }

    private void KeepResults()
    {
        if (Run is { Result: not null, HasFailed: false })
            kept ??= new KeptResults(Run);
    }

    private NetworkRun Solved() =>
        Run is { Result: not null, HasFailed: false } run
            ? run
            : throw new InvalidOperationException("The present time has no solution. Call Solve first.");
}

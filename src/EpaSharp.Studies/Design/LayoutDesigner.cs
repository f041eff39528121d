using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Reliability;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Design;

/// <param name="Layout">By candidate: 1 if it is built, and otherwise 0.</param>
/// <param name="Model">With those pipes, sized.</param>
/// <param name="Cost">Of them.</param>
/// <param name="Beta">The lowest among the junctions with a demand.</param>
/// <param name="SlowPipes">Those below the least velocity, which no smaller size would cure.</param>
internal sealed record LayoutDesign(string Layout, Network Model, double Cost, double Beta, string[] SlowPipes);

/// <summary>Chen, Li and Ye's model P2: sizes one layout by the velocities of its pipes, and rates it.</summary>
/// <param name="model">With every candidate in it.</param>
/// <param name="candidates">Their positions among its links. Other pipes exist already.</param>
/// <param name="sizes">Rising.</param>
/// <param name="velocities">The economical range, in m/s.</param>
/// <param name="quake">The hazard.</param>
/// <param name="leaks">What β is measured against.</param>
internal sealed class LayoutDesigner(
    Network model,
    int[] candidates,
    PipeSize[] sizes,
    (double Least, double Most) velocities,
    QuakeSettings quake,
    ReliabilitySettings leaks
)
{
    private const int Steps = 4,
        FreePasses = 12;
    private readonly Network largest = model.With(candidates.Select(link => (link, sizes[^1].Diameter)));
    private int unusable;

    /// <summary>The layouts that were connected, and could not be solved.</summary>
    public int Unusable => unusable;

    public int Candidates => candidates.Length;

    public Network Whole => largest;

    public Pipe Candidate(int index) => (Pipe)largest.Links[candidates[index]];

    public ReliabilityStudy StudyOf(Network design) =>
        new(new(design), quake with { Pipes = [.. quake.Pipes.Where(row => design.LinkIndex(row.Id) >= 0)], Threads = 1 }, leaks);

    /// <summary>A tank has to be filled, so it is a source only where no reservoir could reach it.</summary>
    public HashSet<string> Sources =>
        field ??= [
            .. model.Nodes.OfType<Reservoir>().Select(node => node.Id),
            .. model
                .Nodes.OfType<Tank>()
                .Select(node => node.Id)
                .Except(Reached(new('1', candidates.Length), model.Nodes.OfType<Reservoir>().Select(node => node.Id))),
        ];

    /// <summary>The nodes that a layout joins to a source.</summary>
    public HashSet<string> Reached(string layout, IEnumerable<string>? sources = null)
    {
        var around = Links(layout)
            .SelectMany(link => new[] { (link.From, link.To), (From: link.To, To: link.From) })
            .ToLookup(end => end.From, end => end.To);
        var reached = (sources ?? Sources).Where(around.Contains).ToHashSet();
        for (var pending = new Stack<string>(reached); pending.TryPop(out string? node);)
        {
            foreach (string next in around[node].Where(reached.Add))
                pending.Push(next);
        }
        return reached;
    }

    /// <summary>The cheapest sizing, and those for three lower top velocities, which cost more and keep more pressure. None if the layout cannot work.</summary>
    public List<LayoutDesign> Designs(string layout)
    {
        var (reached, designs) = (Reached(layout), new List<LayoutDesign>());
        if (
            model.Nodes.Any(node =>
                !reached.Contains(node.Id) && (node is Tank || (node as Junction)?.Demands.Any(demand => demand.BaseFlow != 0) == true)
            ) || Links(layout).Any(link => !reached.Contains(link.From))
        )
            return designs;
        try
        {
            var basis = new DesignBasis(
                largest with
                {
                    Nodes = [.. model.Nodes.Where(node => reached.Contains(node.Id))],
                    Links = [.. Links(layout)],
                },
                new() { Hour = quake.StrikeHour }
            );
            int[] built =
            [
                .. Enumerable.Range(0, candidates.Length).Where(i => layout[i] == '1').Select(i => basis.Network.Link(Candidate(i).Id)),
            ];
            for (int step = 0; step < Steps; step++)
            {
                if (Size(basis, built, double.Lerp(velocities.Most, velocities.Least, (double)step / Steps)) is not var (choices, speeds))
                    continue;
                double cost = built
                    .Select((link, i) => basis.Network.Length[link] * Units.MetresPerFoot * sizes[choices[i]].CostPerMetre)
                    .Sum();
                if (
                    designs.Exists(other => other.Cost == cost)
                    || (step > 0 && speeds.Where((_, i) => choices[i] > 0).Any(speed => speed < velocities.Least))
                )
                    continue;
                var design = basis.Network.Model.With(
                    built.Select((link, i) => (basis.Network.ModelLink[link], sizes[choices[i]].Diameter))
                );
                var study = StudyOf(design);
                var nodes = new FirstOrder(study, study.Areas).Nodes;
                designs.Add(
                    new(
                        layout,
                        design,
                        cost,
                        study.Customers.Min(junction => nodes[junction].Beta),
                        [.. built.Where((_, i) => speeds[i] < velocities.Least).Select(link => basis.Network.LinkAt(link).Id)]
                    )
                );
            }
        }
        catch (Exception error) when (error is NoSolutionException or InputException)
        {
            // The whole network was checked first, so this layout is at fault: it lacks a source, or an element that a control names.
            Interlocked.Increment(ref unusable);
        }
        return designs;
    }

    private IEnumerable<Link> Links(string layout)
    {
        var absent = candidates.Where((_, i) => layout[i] == '0').ToHashSet();
        return largest.Links.Where((_, link) => !absent.Contains(link));
    }

    /// <summary>Gives each pipe the least size for its flow, and solves again until nothing changes. Sizes that keep changing may at last only grow.</summary>
    private (int[] Choices, double[] Speeds)? Size(DesignBasis basis, int[] built, double fastest)
    {
        var trial = new TrialNetwork(basis.Intact.State);
        int[] choices = [.. built.Select(_ => sizes.Length - 1)];
        double Speed(int choice, int i) => trial.Velocity(built[i], sizes[choice].Diameter / Units.MillimetresPerFoot);
        for (int pass = 0; ; pass++)
        {
            int[] next =
            [
                .. choices.Select(
                    (choice, i) =>
                        Enumerable
                            .Range(0, sizes.Length)
                            .FirstOrDefault(size => (pass < FreePasses || size >= choice) && Speed(size, i) <= fastest, sizes.Length - 1)
                ),
            ];
            if (next.SequenceEqual(choices))
                return choices.Select(Speed).Any(speed => speed > velocities.Most) ? null : (choices, [.. choices.Select(Speed)]);
            choices = next;
            foreach (var (i, link) in built.Index())
                trial.SetPipe(link, sizes[choices[i]].Diameter / Units.MillimetresPerFoot, ((Pipe)basis.Network.LinkAt(link)).Roughness);
            if (!trial.Solver.Solve().IsBalanced)
                throw new NoSolutionException("a layout has no solution.");
        }
    }
}

using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Design;

/// <summary>
/// One walk of simulated annealing over the sizes. It may cross into designs that miss their limits, at a penalty that rises while it
/// stays there, because the cheapest designs lie on that edge. Each step changes a few pipes, so each solve starts nearly done.
/// The chances of its moves are tuning, and come from no source.
/// </summary>
internal sealed class AnnealingWalk
{
    /// <summary>In m: enough that EPANET, at its own accuracy, finds the limits met too. Through tanks its differences add up.</summary>
    private const double MarginAtInstants = 0.002;
    private const double MarginOverTime = 0.05;

    private const double ChanceOfNarrowing = 0.6;

    /// <summary>That a pipe moves by any number of sizes, and not by one.</summary>
    private const double ChanceOfJump = 0.1;

    /// <summary>That a chain of adjoining pipes moves with the first, which can shift the flow round a loop.</summary>
    private const double ChanceOfChain = 0.15;
    private const int MaxChainLength = 6;

    /// <summary>That a chain moves, and that another pipe also moves the opposite way.</summary>
    private const double ChanceOfChainAndOffset = 0.07;

    /// <summary>That one pipe moves and another the opposite way; and that this other lies anywhere, and not nearby.</summary>
    private const double ChanceOfOffset = 0.5;
    private const double ChanceOfDistantOffset = 0.15;

    /// <summary>The share by which the penalty moves over as many steps as there are pipes.</summary>
    private const double PenaltyAdaptation = 0.05;

    /// <summary>As multiples of the cost of the average pipe.</summary>
    private const double MinPenalty = 1e-6;
    private const double MaxPenalty = 1e5;

    /// <summary>Keeps the temperature above zero where all sizes are free.</summary>
    private const double MinCost = 1e-9;

    /// <summary>The running cost drifts by rounding, which must not count as a saving.</summary>
    private const double CostRounding = 1e-12;

    private readonly SizingProblem problem;
    private readonly DesignEvaluator evaluator;
    private readonly RandomStream random;
    private readonly List<(int Pipe, int Before)> move = [];
    private readonly int[] choices;
    private readonly double margin;
    private double cost;

    /// <summary>Null until the walk has worked it out, on its own thread.</summary>
    private double? knownShortfall;

    public AnnealingWalk(SizingProblem problem, CriticalCases critical, RandomStream random, SizeChoice start)
    {
        this.problem = problem;
        this.random = random;
        evaluator = new DesignEvaluator(problem.Basis, critical);
        choices = [.. start.Choices];
        margin = problem.Basis.Span.HasMemory ? MarginOverTime : MarginAtInstants;
        Best = start;
        Penalty = start.Cost / choices.Length;
        MoveTo(start.Choices);
    }

    public SizeChoice Best { get; set; }

    /// <summary>The cost of a metre of shortfall.</summary>
    public double Penalty { get; set; }

    public long Solves => evaluator.Solves;

    public void MoveTo(int[] design)
    {
        for (int pipe = 0; pipe < choices.Length; pipe++)
            Set(pipe, design[pipe]);
        cost = problem.CostOf(choices);
        knownShortfall = null;
    }

    public void ForgetShortfall() => MoveTo(choices);

    /// <summary>The temperature is a share of the cost of the average pipe.</summary>
    public void Advance(int steps, double temperature, CancellationToken stop)
    {
        double adaptation = 1 + PenaltyAdaptation / choices.Length;
        double pipeCost = Math.Max(cost, MinCost) / choices.Length;
        for (int step = 0; step < steps && !stop.IsCancellationRequested; step++)
        {
            knownShortfall ??= evaluator.Shortfall(double.PositiveInfinity, margin);
            double shortfall = knownShortfall.Value;
            Penalty = shortfall > 0 ? Penalty * adaptation : Penalty / adaptation;
            Penalty = Math.Clamp(Penalty, MinPenalty * pipeCost, MaxPenalty * pipeCost);
            double nextCost = cost + Propose();

            // Metropolis's rule, with its chance drawn first, so that a move that is too dear whatever it mends needs no solve.
            double toleratedRise = pipeCost * temperature * random.Exponential();
            double allowedShortfall = (cost - nextCost + toleratedRise) / Penalty + shortfall;
            if (!TryAccept(nextCost, allowedShortfall))
                UndoMove();
        }
    }

    private bool TryAccept(double nextCost, double allowedShortfall)
    {
        if (move.Count == 0 || !(allowedShortfall > 0))
            return false;
        double shortfall = evaluator.Shortfall(allowedShortfall, margin);
        if (!(shortfall < allowedShortfall))
            return false;
        cost = nextCost;
        knownShortfall = shortfall;
        bool isCheaper = shortfall == Best.Shortfall && cost < Best.Cost * (1 - CostRounding);
        if (shortfall < Best.Shortfall || isCheaper)
            Best = new SizeChoice([.. choices], cost, shortfall);
        return true;
    }

    private void UndoMove()
    {
        for (int i = move.Count - 1; i >= 0; i--)
            Set(move[i].Pipe, move[i].Before);
    }

    /// <summary>Moves one pipe or a chain of them, and often some other pipe the opposite way. Gives the change in cost.</summary>
    private double Propose()
    {
        move.Clear();
        int first = RandomBelow(choices.Length);
        int direction = random.Uniform() < ChanceOfNarrowing ? -1 : 1;
        double change = Shift(first, direction * RandomStride());

        // One number chooses the kind of move: the lowest values add a chain, and the highest an offset.
        double kind = random.Uniform();
        if (kind < ChanceOfChain)
        {
            int pipe = first;
            for (int left = 1 + RandomBelow(MaxChainLength); left > 0; left--)
            {
                pipe = RandomNeighbour(pipe);
                change += Shift(pipe, direction);
            }
        }
        if (kind is < ChanceOfChainAndOffset or > 1 - ChanceOfOffset)
        {
            int other = kind > 1 - ChanceOfDistantOffset ? RandomBelow(choices.Length) : first;
            for (int hops = 1 + RandomBelow(2 * MaxChainLength); hops > 0; hops--)
                other = RandomNeighbour(other);
            change += Shift(other, -direction * RandomStride());
        }
        return change;
    }

    private int RandomBelow(int count) => (int)(random.Uniform() * count);

    private int RandomStride() => random.Uniform() < ChanceOfJump ? 1 + RandomBelow(problem.Sizes.Length) : 1;

    private int RandomNeighbour(int pipe)
    {
        int[] neighbours = problem.Neighbours[pipe];
        return neighbours.Length > 0 ? neighbours[RandomBelow(neighbours.Length)] : RandomBelow(choices.Length);
    }

    /// <summary>Moves a pipe by some sizes, unless this move has it already. Gives the change in cost.</summary>
    private double Shift(int pipe, int stride)
    {
        int before = choices[pipe];
        int after = Math.Clamp(before + stride, 0, problem.Sizes.Length - 1);
        if (after == before || IsInMove(pipe))
            return 0;
        move.Add((pipe, before));
        Set(pipe, after);
        return problem.Lengths[pipe] * (problem.Sizes[after].CostPerMetre - problem.Sizes[before].CostPerMetre);
    }

    private bool IsInMove(int pipe)
    {
        foreach (var (moved, _) in move)
        {
            if (moved == pipe)
                return true;
        }
        return false;
    }

    private void Set(int pipe, int choice)
    {
        choices[pipe] = choice;
        evaluator.Set(problem.Links[pipe], problem.Sizes[choice].InternalDiameterMm);
    }
}

using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// Wang and Au's index for every pipe, from the realizations of one run. A pipe that is seldom spared when its zone liquefies is
/// intact only when the zone holds, and would be credited with all that the zone loses. So the realizations that damage such a
/// pipe are solved again without that damage.
/// </summary>
internal sealed class PipeBenefits(ServiceSolver solver)
{
    /// <summary>A pipe is seldom spared if, in some realization, its chance of that is less than one in so many.</summary>
    private const double SeldomSpared = 5;

    /// <summary>Each such pipe has at least this many of its realizations solved again, whatever the allowance.</summary>
    private const int MinSolved = 10;

    /// <summary>Of the realizations that damage a pipe, so many are remembered.</summary>
    private const int MaxRemembered = 5000;

    private readonly DamageSource damage = solver.Study.Damage;
    private readonly BenefitTally tally = new(solver.Study.Damage.Inventory.Pipes.Length);
    private readonly GroundMotionSample motion = solver.Study.Damage.Hazard.NewMotionSample();
    private readonly double[] weights = new double[solver.Study.Damage.Inventory.Pipes.Length];

    /// <summary>Of the pipes in ground that may move, where zones are drawn.</summary>
    private readonly Dictionary<int, History> histories = Enumerable
        .Range(0, solver.Study.Damage.Inventory.Pipes.Length)
        .Where(pipe => solver.Study.Damage.Hazard.DrawsZones && solver.Study.Damage.LiesInMovingGround(pipe))
        .ToDictionary(pipe => pipe, _ => new History());

    private readonly Dictionary<int, Estimate> solvedAgain = [];

    public double MeanService => tally.Service.Mean;

    /// <summary>Those solved again that had no solution, and enter no mean.</summary>
    public int Failed { get; private set; }

    public void Add(SolvedRealization solved, double served)
    {
        damage.InverseChancesOfNoDamage(solved.Number, motion, weights);
        foreach (var (pipe, history) in histories)
            history.IsSeldomSpared |= weights[pipe] > SeldomSpared;
        foreach (var drawn in solved.Damages.Skip(damage.Certain.Length))
        {
            if (drawn.Kind != DamageKind.OutOfService)
                weights[damage.Inventory.PipeOf[drawn.Element]] = 0;
        }
        tally.Add(served, weights);
        foreach (var (pipe, history) in histories)
        {
            if (weights[pipe] > 0)
                continue;
            history.TimesDamaged++;
            if (history.Damaged.Count < MaxRemembered)
                history.Damaged.Add((solved.Number, served));
        }
    }

    /// <summary>It follows the last realization.</summary>
    /// <param name="allowance">In solves.</param>
    public void SolveSeldomSpared(double allowance)
    {
        var seldomSpared = histories.Where(entry => entry.Value.IsSeldomSpared).ToList();
        int most = PairedGain.MostEach(
            [.. seldomSpared.Select(entry => entry.Value.Damaged.Count)],
            allowance,
            MinSolved
        );
        foreach (var (pipe, history) in seldomSpared)
        {
            var chosen = history.Damaged.Take(most).ToList();
            double[] spared = solver.Solve(chosen.Count, i => DamageSparing(pipe, chosen[i].Number));
            double[] differences = [.. spared.Select((served, i) => served - chosen[i].Served).Where(double.IsFinite)];
            Failed += spared.Count(Served.IsUnsolved);
            var gain = PairedGain.Of(differences, history.TimesDamaged, (int)tally.Service.Count, largestGain: 1);
            solvedAgain[pipe] = PairedGain.AsBenefit(gain, 1 - MeanService);
        }
    }

    /// <summary>NaN if it cannot be told, because the pipe was damaged in every realization.</summary>
    public Estimate Of(int pipe) => solvedAgain.TryGetValue(pipe, out var benefit) ? benefit : tally.Of(pipe);

    private List<PlacedDamage> DamageSparing(int pipe, int number)
    {
        int link = damage.Inventory.Pipes[pipe].Link;
        return
        [
            .. damage
                .Draw(number)
                .Where((each, place) => place < damage.Certain.Length || each.IsNode || each.Element != link),
        ];
    }

    private sealed class History
    {
        public bool IsSeldomSpared { get; set; }

        public int TimesDamaged { get; set; }

        public List<(int Number, double Served)> Damaged { get; } = [];
    }
}

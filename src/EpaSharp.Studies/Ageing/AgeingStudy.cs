using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Ageing;

/// <summary>A network whose pipes roughen with the years. It never changes, and serves every thread.</summary>
internal sealed class AgeingStudy
{
    /// <summary>A drawn roughness is kept above this share of its mean, which the normal distribution does not do by itself.</summary>
    public const double LeastShare = 0.05;

    private readonly double[] required;

    public AgeingStudy(Network model, AgeingSettings settings)
    {
        (Settings, Network) = (settings, new(model));
        if ((Tank = ReceivingTank.Find(Network, settings)) is not null)
            Network = new(model = Tank.Replace(model));
        Intact = new(Network, Tank is null ? PressureDemand.Of(model) : null, (long)Math.Round(3600 * settings.Hour));
        Links = [.. Network.LinkOf.Where(link => Network.LinkAt(link) is Pipe)];
        Judged =
        [
            .. Network
                .NodeOf.Take(Network.JunctionCount)
                .Where(node => Intact.State.Demand[node] > 0 || !(settings.IsOfCustomersOnly || Intact.State.IsRemoved[node])),
        ];
        required =
        [
            .. Enumerable.Range(0, Network.JunctionCount).Select(node => Network.NodeAt(node).Id == Tank?.Id ? 0 : settings.MinPressure),
        ];
        if (Judged.Length == 0)
            throw new InputException("the model has no junction to judge.", model.SourcePath);
    }

    public AgeingSettings Settings { get; }

    public CompiledNetwork Network { get; }

    public IntactState Intact { get; }

    public ReceivingTank? Tank { get; }

    /// <summary>The solver's number of each pipe.</summary>
    public int[] Links { get; }

    /// <summary>The solver's numbers of the junctions that must keep their pressure.</summary>
    public int[] Judged { get; }

    public double Required(int node) => required[node];

    public double Roughness(int pipe, double year) =>
        double.Lerp(
            Settings.Pipes[pipe].New,
            Settings.Pipes[pipe].Old,
            Math.Min(1, (Settings.Pipes[pipe].AgeYears + year) / Settings.Years)
        );

    /// <summary>Gives the pipes their roughness of a year, each moved from its mean by so many deviations of a given share.</summary>
    public void Age(TrialNetwork trial, double year, double[]? deviations = null, double cov = 0)
    {
        for (int pipe = 0; pipe < Links.Length; pipe++)
            trial.SetPipe(
                Links[pipe],
                Network.Diameter[Links[pipe]],
                Roughness(pipe, year) * Math.Max(LeastShare, 1 + cov * (deviations?[pipe] ?? 0)),
                1 + Settings.SingularLoss
            );
    }

    public SolveResult Solve(TrialNetwork trial, double year, double[]? deviations = null, double cov = 0)
    {
        trial.Reset();
        Age(trial, year, deviations, cov);
        return trial.Solver.Solve();
    }

    /// <summary>The least of the metres by which the junctions exceed what they need, and where that is.</summary>
    public (double Metres, int Node) Margin(TrialNetwork trial)
    {
        var least = (Metres: double.PositiveInfinity, Node: -1);
        foreach (int node in Judged)
        {
            if (trial.Pressure(node) - required[node] is var margin && margin < least.Metres)
                least = (margin, node);
        }
        return least;
    }

    public IEnumerable<string> Warnings()
    {
        bool isSmoothnessLarge = Network.Model.Options.HeadLoss == HeadLossFormula.HazenWilliams;
        List<string> Ids(Func<AgeingPipe, bool> holds) =>
            [.. Settings.Pipes.Zip(Links).Where(each => holds(each.First)).Select(each => Network.LinkAt(each.Second).Id)];
        if (Ids(pipe => isSmoothnessLarge ? pipe.Old > pipe.New : pipe.Old < pipe.New) is [_, ..] improving)
            yield return $"roughness improves with age in {Numbers.Count(improving.Count, "pipe")}: {Numbers.Few(improving)}. Under this model's formula, an old pipe has a {(isSmoothnessLarge ? "lower" : "higher")} value than a new one.";
        if (Ids(pipe => pipe.AgeYears > 0 && pipe.Old != pipe.New) is [_, ..] older)
            yield return Invariant(
                $"past the age of {Settings.Years}, roughness stays at its old value. That comes before the horizon in {Numbers.Count(older.Count, "pipe")}."
            );
        foreach (string missed in Network.Demands.MissedPeak(Intact.Time, "--hour"))
            yield return missed;
        if (Ids(pipe => pipe.WallMm is null) is [_, ..] rigid)
            yield return $"with no wall thickness, surge is that of a rigid pipe, which is an upper bound, in {Numbers.Count(rigid.Count, "pipe")}.";
    }
}

using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Ageing;

/// <summary>
/// A network whose pipes roughen with the years. A pipe is counted in the model's order, and a node by the solver's number.
/// It never changes, and serves every thread.
/// </summary>
internal sealed class AgeingModel
{
    /// <summary>
    /// A drawn roughness is kept above this share of its mean, which the normal distribution does not do by itself.
    /// </summary>
    public const double MinRoughnessShare = 0.05;

    /// <summary>In m: a customer that is cut off falls short by at least this, whatever the minimum.</summary>
    private const double MinLackWhenCutOff = 1;

    /// <summary>The junction that stands for the receiving tank, if there is one.</summary>
    private readonly int? tankNode;

    /// <exception cref="InputException">The settings do not fit the model.</exception>
    /// <exception cref="NoSolutionException">The model has no solution as it is.</exception>
    public AgeingModel(Network model, AgeingSettings settings)
    {
        Settings = settings;
        Inventory = new AgeingInventory(model, settings);
        Network = new CompiledNetwork(model);
        Tank = ReceivingTank.Find(Network, settings, Pipes);
        if (Tank is not null)
        {
            Network = new CompiledNetwork(Tank.Replace(model));
            tankNode = Network.Node(Tank.Id);
        }
        var span = RunSpan.Of(Network, settings.Hour);
        Peak = span.At(span.PeakTime);
        Span = span.IsInstant ? Peak : span;
        Links = PipeLinksOf(Network);
        Junctions = Network.NodeOf[..Network.JunctionCount];
        Judged = settings.JudgesCustomersOnly ? Array.FindAll(Junctions, Span.IsCustomer) : Junctions;
        if (Judged.Length == 0)
            throw new InputException("the model has no junction to judge.", model.SourcePath);
    }

    public AgeingSettings Settings { get; }

    public AgeingInventory Inventory { get; }

    public AgeingPipe[] Pipes => Inventory.Pipes;

    public CompiledNetwork Network { get; }

    public RunSpan Span { get; }

    /// <summary>The instant of the greatest demand, with the model's own roughness.</summary>
    public RunSpan Peak { get; }

    public ReceivingTank? Tank { get; }

    /// <summary>The solver's number of each pipe.</summary>
    public int[] Links { get; }

    /// <summary>In the model's order.</summary>
    public int[] Junctions { get; }

    /// <summary>The junctions that must keep their pressure.</summary>
    public int[] Judged { get; }

    public int Threads => Settings.Threads ?? Environment.ProcessorCount;

    public static int[] PipeLinksOf(CompiledNetwork network) =>
        Array.FindAll(network.LinkOf, link => network.LinkAt(link) is Pipe);

    public static string WhyUnsolved(double year, TrialRun run) =>
        Invariant(
            $"the network has no solution in year {year:0.##}, at {RunSpan.HourWords(run.Time)}: {run.Result.Explanation}."
        );

    public string IdOf(int node) => Network.NodeAt(node).Id;

    /// <summary>In m. A free surface needs none.</summary>
    public double RequiredPressure(int node) =>
        node == tankNode || node >= Network.JunctionCount ? 0 : Settings.MinPressure;

    /// <summary>
    /// Takes a network back to its start, with the mean roughness of a year, or one that is scattered about that.
    /// </summary>
    public void Age(TrialNetwork trial, double year, RoughnessScatter? scatter = null)
    {
        trial.Reset();
        Roughen(trial, year, scatter);
    }

    /// <summary>Changes the pipes alone, and leaves the solution as it is.</summary>
    public void Roughen(TrialNetwork trial, double year, RoughnessScatter? scatter)
    {
        for (int pipe = 0; pipe < Links.Length; pipe++)
        {
            double share = scatter is null
                ? 1
                : Math.Max(MinRoughnessShare, 1 + scatter.Cov * scatter.Deviations[pipe]);
            int link = Links[pipe];
            trial.SetPipe(
                link,
                Network.Diameter[link],
                MeanRoughness(Pipes[pipe], year) * share,
                1 + Settings.SingularLoss
            );
        }
    }

    /// <summary>Of a solved step.</summary>
    public Margin MarginOf(TrialNetwork trial, long time)
    {
        var lowest = Margin.Unknown;
        foreach (int node in Judged)
        {
            double metres = trial.ServicePressure(node) - RequiredPressure(node);
            bool isCutOff = trial.IsCutOff(node);
            if (isCutOff)
                metres = Math.Min(metres, -MinLackWhenCutOff);
            if (metres < lowest.Metres)
                lowest = new Margin(metres, node, time, isCutOff);
        }
        return lowest;
    }

    /// <summary>
    /// Makes a run up to the first step at which a junction falls short. Null if it ends without one, as it does at a
    /// step with no solution.
    /// </summary>
    public Margin? FirstShortfall(TrialNetwork trial, TrialRun run, CancellationToken cancellation)
    {
        while (run.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            var margin = MarginOf(trial, run.Time);
            if (margin.FallsShort)
                return margin;
        }
        return null;
    }

    private double MeanRoughness(AgeingPipe pipe, double year) =>
        double.Lerp(pipe.New, pipe.Old, Math.Min(1, (pipe.AgeYears + year) / Settings.Years));
}

/// <summary>How far each pipe's roughness lies from its mean.</summary>
/// <param name="Cov">A standard deviation, as a share of the mean.</param>
/// <param name="Deviations">By pipe: the number of such deviations.</param>
internal sealed record RoughnessScatter(double Cov, double[] Deviations);

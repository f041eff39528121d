using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Studies.Quake;

/// <summary>Who draws water at the hours that a study reports, and whom those hours miss.</summary>
internal sealed class DemandHours
{
    private readonly CompiledNetwork network;
    private readonly double[] meanDraws;
    private readonly List<string> warnings = [];

    /// <param name="network">The model.</param>
    /// <param name="meanDraws">By junction, over a week.</param>
    /// <param name="strike">In seconds from the start of the model's run.</param>
    /// <param name="hours">After the strike, in order.</param>
    /// <param name="hasFires">If so, there is something to study even where no customer draws water.</param>
    /// <exception cref="InputException">Nobody draws water at the first of the hours, and there are no fires.</exception>
    public DemandHours(
        CompiledNetwork network,
        double[] meanDraws,
        long strike,
        ImmutableArray<double> hours,
        bool hasFires
    )
    {
        this.network = network;
        this.meanDraws = meanDraws;
        Draws = new bool[network.JunctionCount];
        double[] demand = new double[network.JunctionCount];
        foreach (double hour in hours)
        {
            long time = strike + (long)Math.Round(hour * TimeParameters.Hour);
            network.Demands.Evaluate(network.Times.PatternPeriod(time), demand);
            bool isAnyAsking = Array.Exists(demand, flow => flow > 0);
            double[] counted = isAnyAsking ? demand : meanDraws;
            for (int node = 0; node < Draws.Length; node++)
                Draws[node] |= counted[node] > 0;
            if (hour == hours[0] && !isAnyAsking && !hasFires)
                throw NoDemand(time, hour);
            if (hour == hours[0] && isAnyAsking)
                WarnOfLeftOut(demand, hour);
            if (!isAnyAsking)
                warnings.Add(
                    Invariant(
                        $"nobody draws water at {hour} h, so the index there is the share of mean demand that has pressure."
                    )
                );
        }
    }

    /// <summary>By junction: whether it counts at any of the hours.</summary>
    public bool[] Draws { get; }

    public IReadOnlyList<string> Warnings => warnings;

    private static string When(double hour) =>
        hour == 0 ? "when the earthquake strikes" : Invariant($"{hour} h after the earthquake strikes");

    private InputException NoDemand(long time, double hour)
    {
        string problem = $"no junction has a positive demand {When(hour)}, so there is no service to study.";
        var times = network.Times;
        long nextPeriod = (times.PatternPeriod(time) + 1) * times.PatternStep - times.PatternStart;
        bool hasDemand = Array.Exists(meanDraws, flow => flow > 0);
        for (long later = nextPeriod; hasDemand && later <= time + DemandSchedule.Week; later += times.PatternStep)
        {
            if (network.Demands.DrawnAt(later) <= 0)
                continue;
            double firstHour = (double)later / TimeParameters.Hour;
            // Rounded up to four decimals, so that it falls within the period.
            double strikeHour = Math.Ceiling(1e4 * (firstHour - hour)) / 1e4;
            problem += Invariant(
                $" The first demand is at hour {firstHour:0.##} of the model's run: give `strike_hour` {strikeHour}."
            );
            break;
        }
        return new InputException(problem, network.Model.SourcePath);
    }

    private void WarnOfLeftOut(double[] demand, double hour)
    {
        int[] leftOut =
        [
            .. Enumerable
                .Range(0, demand.Length)
                .Where(node => demand[node] <= 0 && meanDraws[node] > 0)
                .OrderByDescending(node => meanDraws[node]),
        ];
        if (leftOut.Length == 0)
            return;
        double percent = 100 * leftOut.Sum(node => meanDraws[node]) / meanDraws.Sum();
        string names = Numbers.Few([.. leftOut.Select(node => network.NodeAt(node).Id)]);
        double peakHour = (double)network.Demands.PeakTime(DemandSchedule.Week) / TimeParameters.Hour;
        warnings.Add(
            Invariant(
                $"customers with {percent:0.##}% of the mean demand draw nothing {When(hour)}, and are left out of the index then: {names}. "
            ) + Invariant($"Demand is greatest with `strike_hour` {peakHour:0.##}.")
        );
    }
}

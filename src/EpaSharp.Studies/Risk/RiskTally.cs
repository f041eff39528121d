using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Risk;

/// <summary>
/// One treatment and hour, averaged over scenarios by their shares of all earthquakes. Scenarios may use the same random
/// numbers, so the ends of their intervals are averaged too, which holds however their errors are correlated.
/// </summary>
internal sealed class RiskTally(Treatment treatment, double hour, string name)
{
    private readonly Dictionary<string, (double Demand, Estimate Loss)> nodes = [];
    private readonly Estimate[] chancesBelow = new Estimate[Estimator.ExceedanceSteps + 1];
    private readonly RiskCauses causes = new();
    private Estimate si;
    private double intactSi;
    private double meanSquareSi;

    public void Add(ServiceResult service, double share)
    {
        // A scenario that never happens must not make the sum unknown by having no solution.
        if (share == 0)
            return;
        si = si.Plus(service.Si.Times(share));
        causes.Add(service, share);
        intactSi += share * service.IntactSi;
        meanSquareSi += share * (service.Si.Mean * service.Si.Mean + service.SiDeviation * service.SiDeviation);
        for (int step = 0; step < chancesBelow.Length; step++)
            chancesBelow[step] = chancesBelow[step].Plus(service.Exceedance[step].ChanceBelow.Times(share));
        foreach (var node in service.Nodes)
        {
            var sum = nodes.GetValueOrDefault(node.Id);
            sum.Demand += share * node.DemandLitresPerSecond;
            sum.Loss = sum.Loss.Plus(node.Serviceability.Complement.Times(share));
            nodes[node.Id] = sum;
        }
    }

    /// <param name="model">Gives the order of the junctions.</param>
    /// <param name="annualRate">Of all scenarios together; null if they have only weights.</param>
    public RiskCase Result(Network model, double? annualRate)
    {
        RiskPoint PointAt(Estimate chance, int step)
        {
            Estimate? rateBelow = annualRate is { } rate ? chance.Times(rate) : null;
            return new RiskPoint((double)step / Estimator.ExceedanceSteps, chance, rateBelow);
        }
        NodeRisk RiskAt(string id)
        {
            var (demand, loss) = nodes[id];
            return new NodeRisk(id, demand, loss, annualRate * loss.Mean);
        }
        return new RiskCase
        {
            Treatment = treatment,
            Hour = hour,
            Name = name,
            Si = si,
            SiDeviation = Math.Sqrt(Math.Max(0, meanSquareSi - si.Mean * si.Mean)),
            IntactSi = intactSi,
            Causes = causes.Result(),
            ExpectedAnnualLoss = annualRate * (1 - si.Mean),
            Curve = [.. chancesBelow.Select(PointAt)],
            Nodes = [.. model.Nodes.Select(node => node.Id).Where(nodes.ContainsKey).Select(RiskAt)],
        };
    }
}

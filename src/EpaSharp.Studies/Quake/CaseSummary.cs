using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>Turns the sums of one treatment and hour into its results.</summary>
internal static class CaseSummary
{
    public static ServiceResult Of(QuakeStudy study, CaseTally tally, int index, double intactSi)
    {
        var (network, customers, (treatment, hour)) = (study.Network, study.Customers, study.Cases[index]);
        Estimate Honest(Estimate sampled) => study.Damage.IsCertain ? Estimate.Exact(sampled.Mean) : sampled;
        Estimate Mean(Func<Realization, double> value)
        {
            var moments = default(Moments);
            foreach (var realization in tally.Realizations.Where(each => each.Failure is null))
                moments.Add(value(realization));
            return Honest(moments.Within(0, double.PositiveInfinity));
        }
        NodeService[] nodes =
        [
            .. customers.Nodes.Select(
                (node, i) =>
                    new NodeService(
                        network.NodeAt(node).Id,
                        Math.Max(0, study.Intact.State.Demand[node]) * Units.LitresPerCubicFoot,
                        Honest(tally.Shares.Estimate(i))
                    )
                    {
                        FirePressureShare = tally.FirePressure.Mean(i),
                        Data = customers.Data[i],
                    }
            ),
        ];
        var byArea = nodes.ToLookup(node => node.Data?.Area);
        return new()
        {
            Treatment = treatment,
            Hour = hour,
            Si = Honest(tally.Si.Within(0, 1)),
            SiDeviation = tally.Si.Deviation,
            IntactSi = intactSi,
            Failed = tally.Realizations.Count - (int)tally.Si.Count,
            Realizations = tally.Realizations,
            Nodes = nodes,
            WaterLost = Mean(each => each.WaterLostLitresPerSecond),
            PeopleWithoutWater = Mean(each => each.PeopleWithoutWater),
            Areas =
            [
                .. customers.Areas.Select(
                    (name, area) =>
                        new AreaService(
                            name,
                            byArea[name].Sum(node => node.DemandLitresPerSecond),
                            byArea[name].Sum(node => node.Data!.Population ?? 0),
                            byArea[name].Sum(node => (node.Data!.Population ?? 0) * (1 - node.Serviceability.Mean)),
                            Honest(tally.Areas.Estimate(area))
                        )
                ),
            ],
            Tanks =
            [
                .. Enumerable
                    .Range(0, network.Tanks.Length)
                    .Where(tank => network.Tanks[tank] is not null && hour > 0)
                    .Select(tank => new TankService(
                        network.NodeAt(network.JunctionCount + tank).Id,
                        Honest(tally.TankIsDry.Estimate(tank)),
                        hour * tally.TankDryTime.Mean(tank) / tally.TankIsDry.Mean(tank)
                    )),
            ],
        };
    }
}

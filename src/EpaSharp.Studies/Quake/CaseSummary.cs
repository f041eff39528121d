using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>Turns the tally of one treatment and hour into its results.</summary>
internal sealed class CaseSummary(QuakeStudy study, CaseTally tally, int caseIndex)
{
    private readonly Estimator estimator = tally.Estimator;
    private readonly Customers customers = study.Customers;

    public ServiceResult Result()
    {
        var (treatment, hour) = study.Cases[caseIndex];
        ImmutableArray<NodeService> nodes = [.. customers.Nodes.Select(OfCustomer)];
        var byArea = nodes.ToLookup(node => node.Data?.Area);
        return new ServiceResult(estimator)
        {
            Treatment = treatment,
            Hour = hour,
            Name = study.NameOf(treatment, hour),
            Si = estimator.MeanShare(tally.Si),
            SiDeviation = tally.Si.Moments.Deviation,
            IntactSi = study.IntactSi[caseIndex],
            Failed = tally.Failed,
            Realizations = tally.Realizations.AsReadOnly(),
            Measures = [.. study.Settings.Measures.Select(OfMeasure)],
            Nodes = nodes,
            Areas = [.. customers.Areas.Select((name, area) => OfArea(name, area, byArea[name]))],
            Tanks = hour > 0 ? [.. OfTanks(hour)] : [],
            Fires = [.. OfFires(hour)],
            SiTakenByFires = study.HasFires ? SiTakenByFires() : Estimate.Exact(0),
            SharesWithoutFires =
            [
                .. Enumerable.Range(0, tally.SharesWithoutFires.Sums.Length).Select(tally.SharesWithoutFires.Mean),
            ],
        };
    }

    private IEnumerable<FireService> OfFires(double hour)
    {
        if (tally.Fires is null)
            yield break;
        var intact = study.FiresAlone![caseIndex];
        foreach (var (i, fire) in tally.Fires.ResultsAt(moment: 0, estimator).Index())
        {
            double? intactFlow = intact.Failure is null ? intact.Fires[i].Share * fire.Fire.FlowLitresPerSecond : null;
            yield return fire with
            {
                Hour = hour,
                IntactFlow = intactFlow,
            };
        }
    }

    private Estimate SiTakenByFires()
    {
        var without = tally.Measures[study.Settings.Measures.IndexOf(QuakeMeasure.SiWithoutFires)];
        var taken = tally.Realizations.Select((each, i) => each.Failure is null ? without[i] - each.Si : (double?)null);
        return estimator.MeanDifference([.. taken]);
    }

    private NodeService OfCustomer(int node, int customer)
    {
        double demand = Math.Max(0, study.Intact.State.Demand[node]) * Units.LitresPerCubicFoot;
        return new NodeService(study.Network.NodeAt(node).Id, demand, estimator.MeanShare(tally.Shares, customer))
        {
            FirePressureShare = tally.FirePressure.Mean(customer),
            Data = customers.Data[customer],
        };
    }

    private MeasureResult OfMeasure(QuakeMeasure measure, int place)
    {
        var values = tally.Measures[place];
        var solved = values.Select((value, i) => tally.Realizations[i].Failure is null ? value : (double?)null);
        double? upperBound = measure.UpperBound?.Invoke(customers);
        return new MeasureResult(measure, estimator.Mean(solved, upperBound), values, Applies: upperBound != 0);
    }

    private AreaService OfArea(string name, int area, IEnumerable<NodeService> nodes)
    {
        static double People(NodeService node) => node.Data?.Population ?? 0;
        return new AreaService(
            name,
            demandLitresPerSecond: nodes.Sum(node => node.DemandLitresPerSecond),
            population: nodes.Sum(People),
            peopleWithoutWater: nodes.Sum(node => People(node) * (1 - node.Serviceability.Mean)),
            si: estimator.MeanShare(tally.Areas, area)
        );
    }

    private IEnumerable<TankService> OfTanks(double hour)
    {
        var network = study.Network;
        for (int tank = 0; tank < network.Tanks.Length; tank++)
        {
            bool isReservoir = network.Tanks[tank] is null;
            if (isReservoir)
                continue;
            string id = network.NodeAt(network.JunctionCount + tank).Id;
            double meanDryHour = hour * tally.TankDryTime.Mean(tank) / tally.TankIsDry.Mean(tank);
            yield return new TankService(id, estimator.MeanShare(tally.TankIsDry, tank), meanDryHour);
        }
    }
}

using System.Runtime.CompilerServices;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Quake;

/// <summary>The junctions whose service a study follows: those with a demand at a reported hour, with people, or with a name.</summary>
internal sealed class Customers
{
    /// <summary>In ft: where demand depends on pressure, a junction that asks for nothing just now has water from this pressure up.</summary>
    private const double MinWetPressure = 0.01;

    private readonly CompiledNetwork network;
    private readonly ServiceRules rules;
    private readonly PressureDemand law;

    /// <summary>By junction; null if none has a required pressure of its own.</summary>
    private readonly bool[]? hasOwnPressure;

    public Customers(IntactState intact, QuakeSettings settings, Coefficients coefficients, PressureDemand law)
    {
        this.law = law;
        network = intact.State.Network;
        rules = intact.Rules;
        MeanDraws = network.Demands.MeanDraws();
        if (!law.OwnRequired.IsEmpty)
            hasOwnPressure = [.. Enumerable.Range(0, network.JunctionCount).Select(law.OwnRequired.ContainsKey)];
        InputException.ThrowIfAnyError(FindErrors(settings).OfType<Problem>());
        var known = Combine(settings.Junctions);
        bool hasFires = settings.Fires.Count > 0;
        bool hasDemand = Array.Exists(MeanDraws, flow => flow > 0);
        var hours = settings.FollowsAllHours
            ? null
            : new DemandHours(network, MeanDraws, intact.Time, settings.Hours, hasFires);
        if (!hasDemand && !hasFires && hours is null)
            throw new InputException(
                "no junction has a positive demand, so there is no service to study.",
                network.Model.SourcePath
            );
        bool[] draws = hours?.Draws ?? network.Demands.FindCustomers();
        Warnings = draws.Contains(true)
            ? hours?.Warnings ?? []
            : ["no junction has a positive demand, so only the fires draw water, and the index is taken as 1."];

        bool IsCustomer(int node) =>
            draws[node] || known.GetValueOrDefault(node) is { CriticalName: not null } or { Population: > 0 };
        Nodes = [.. network.NodeOf.Take(network.JunctionCount).Where(IsCustomer)];
        Data = [.. Nodes.Select(node => known.GetValueOrDefault(node))];
        Population = [.. Data.Select(data => data?.Population ?? 0)];
        TotalPopulation = Population.Sum();

        Areas = [.. Data.Select(data => data?.Area).OfType<string>().Distinct()];
        var placeOfArea = Areas.Index().ToDictionary(area => area.Item, area => area.Index);
        AreaOf = [.. Data.Select(data => data?.Area is { } area ? placeOfArea[area] : NoArea)];
        if (settings.Distribution.Count > 0)
            DemandFactors = FindDemandFactors(intact.State, settings.Distribution, coefficients);
    }

    /// <summary>In the solver's numbering, and the model's order.</summary>
    public int[] Nodes { get; }

    /// <summary>Of the customers that the reported hours miss.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>By customer.</summary>
    public JunctionData?[] Data { get; }

    /// <summary>By customer.</summary>
    public double[] Population { get; }

    public double TotalPopulation { get; }

    public string[] Areas { get; }

    /// <summary>By customer: its place in <see cref="Areas"/>, or the place after the last if it is in none.</summary>
    public int[] AreaOf { get; }

    /// <summary>The number of customers that are in no area, if there are areas.</summary>
    public int OutsideAreas => Areas.Length == 0 ? 0 : AreaOf.Count(area => area == NoArea);

    /// <summary>By junction, in cfs, over a week.</summary>
    public double[] MeanDraws { get; }

    /// <summary>By junction: what broken distribution mains multiply its demand by. Null if none are broken.</summary>
    public double[]? DemandFactors { get; }

    private int NoArea => Areas.Length;

    /// <summary>
    /// The definition of service: the share of its demand that a junction gets at a pressure in ft. One with a required pressure of
    /// its own is held to it also where its demand is fixed, or is nothing just now.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ShareServed(HydraulicState state, int node, double pressure)
    {
        if (hasOwnPressure?[node] == true && !(state.IsDemandByPressure(node) && state.Demand[node] > 0))
            return law.ShareAt(node, pressure);
        if (!state.IsDemandByPressure(node))
            return pressure >= ServiceRules.NegativePressure || pressure >= rules.LowestPressure(node) ? 1 : 0;
        if (state.Demand[node] > 0)
            return double.ClampNative(state.Delivered(node) / state.Demand[node], 0, 1);
        return pressure >= MinWetPressure ? 1 : 0;
    }

    private IEnumerable<Problem?> FindErrors(QuakeSettings settings)
    {
        foreach (var row in settings.Junctions)
            yield return FindError(row.Id, row.Origin, "population", [row.Population ?? 0]);
        foreach (var row in settings.Distribution)
            yield return FindError(row.Id, row.Origin, "repair rate or pressure", [row.RepairRate, row.Pressure ?? 0]);
    }

    private Problem? FindError(string? id, Origin origin, string quantity, double[] values)
    {
        if (id is null || network.Model.FindNode(id) is not Junction)
            return origin.Error($"the model has no junction \"{id}\".");
        if (values.Any(value => value < 0))
            return origin.Error($"the {quantity} of junction {id} is negative.");
        if (!values.All(double.IsFinite))
            return origin.Error($"the {quantity} of junction {id} is not a finite number.");
        return null;
    }

    /// <summary>One entry for each junction that has any, by the solver's number.</summary>
    private Dictionary<int, JunctionData> Combine(IEnumerable<JunctionData> rows)
    {
        var known = new Dictionary<int, JunctionData>();
        foreach (var row in rows)
        {
            int node = network.Node(row.Id);
            var before = known.GetValueOrDefault(node);
            known[node] = new JunctionData(row.Id)
            {
                Area = row.Area ?? before?.Area,
                Population = row.Population ?? before?.Population,
                CriticalName = row.CriticalName ?? before?.CriticalName,
                RequiredPressure = row.RequiredPressure ?? before?.RequiredPressure,
            };
        }
        return known;
    }

    /// <summary>GIRAFFE's regression on the mean pressure in psi and the repair rate, which is not let fall below 1.</summary>
    private double[] FindDemandFactors(
        HydraulicState intact,
        IEnumerable<DistributionData> rows,
        Coefficients coefficients
    )
    {
        double[] factors = new double[network.JunctionCount];
        Array.Fill(factors, 1);
        foreach (var row in rows)
        {
            int node = network.Node(row.Id);
            double feet = row.Pressure is { } metres ? metres / Units.MetresPerFoot : intact.Pressure(node);
            double psi = feet * Units.PsiPerFoot;
            double Term(string name) =>
                coefficients[$"distribution.{name}"] + coefficients[$"distribution.{name}-per-psi"] * psi;
            if (row.RepairRate > 0 && intact.Demand[node] >= 0)
                factors[node] = Math.Max(1, Term("intercept") + Term("slope") * row.RepairRate);
        }
        return factors;
    }
}

using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>One realization after its treatment, as a model on which EPANET finds the pressures that the study ended with.</summary>
internal static class RealizationModel
{
    /// <exception cref="NoSolutionException">The realization has no solution, or leaves nothing.</exception>
    public static (Network Network, int Removed, double Si) Treated(QuakeStudy study, List<Wound> wounds)
    {
        var (compiled, treatment) = (study.Network, study.Settings.Treatments[0]);
        var solver = new RealizationSolver(study);
        var result = solver.NewResult();
        solver.Solve(1, wounds, result);
        if (result.Cases[0].Failure is { } failure) throw new NoSolutionException($"the realization has no solution: {failure}.");

        var (state, damaged) = (solver.NetworkFor(treatment).State, new DamagedModel(compiled, wounds));
        var removed = Enumerable.Range(0, state.Graph.NodeCount).Where(node => state.IsRemoved[node])
            .Select(node => state.Graph.IsNew(node) ? damaged.NewJunctions[node - compiled.NodeCount] : compiled.NodeAt(node).Id).ToHashSet();
        var network = damaged.Without(removed);
        if (!network.Nodes.OfType<Junction>().Any())
            throw new NoSolutionException($"{treatment.Name()} removes every junction of this realization, so there is no network to write.");

        var options = network.Options with { IsPressureDriven = treatment.HasPressureDemand() };
        if (state.Outlets.Emitters is not null) options = options with { EmitterBackflow = false };
        if (treatment.HasPressureDemand())
        {
            var (demand, perFoot) = (study.PressureDemand, compiled.Units.Pressure);
            options = options with { MinimumPressure = demand.Minimum * perFoot, RequiredPressure = demand.Required * perFoot, PressureExponent = demand.Exponent };
        }
        // At its usual accuracy EPANET often stops short on a damaged network.
        options = options with { Accuracy = Math.Min(options.Accuracy, 1e-5), Trials = Math.Max(options.Trials, 200) };
        return (network with { Options = options }, removed.Count, result.Cases[0].Si);
    }
}

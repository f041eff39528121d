using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>A treated realization as a model, with the number of junctions that it has lost and its serviceability index.</summary>
internal sealed record TreatedModel(Network Network, int RemovedJunctions, double Si);

/// <summary>One realization after its treatment, as a model on which EPANET finds the pressures that the study ended with.</summary>
internal static class RealizationModel
{
    // At its usual accuracy and number of trials, EPANET often stops short on a damaged network.
    private const double MaxAccuracy = 1e-5;
    private const int MinTrials = 200;

    /// <summary>Under the study's one treatment, at the last of its hours.</summary>
    /// <exception cref="NoSolutionException">The realization has no solution, or leaves nothing.</exception>
    public static TreatedModel Treated(
        QuakeStudy study,
        List<PlacedDamage> damages,
        CancellationToken cancellation = default
    )
    {
        var compiled = study.Network;
        var treatment = study.Settings.Treatments.Single();
        var solver = new RealizationSolver(study, cancellation);
        var realization = new SolvedRealization(study);
        solver.Solve(0, damages, realization);
        var service = realization.Cases[^1];
        if (service.Failure is not null)
            throw new NoSolutionException($"the realization has no solution: {service.Failure}.");
        var solved = solver.NetworkFor(treatment);
        var state = solved.State;

        long time = study.Intact.Time + (long)Math.Round(study.Settings.Hours[^1] * TimeParameters.Hour);
        var damaged = new DamagedModel(compiled, damages, model => At(model, study, state, time));
        string IdOf(int node) =>
            state.Graph.IsNew(node) ? damaged.NewJunctions[node - compiled.NodeCount] : compiled.NodeAt(node).Id;
        // Under fixed demands a drained pocket still draws its demand, so it has to stay.
        bool[] isLeftOut = treatment.HasPressureDemand() ? DryNodes.Find(state) : [.. state.IsRemoved];
        var removed = Enumerable
            .Range(0, state.Graph.NodeCount)
            .Where(node => isLeftOut[node])
            .Select(IdOf)
            .ToHashSet();
        var network = WithThrottleLosses(damaged.Without(removed), solved, damaged);
        network = WithSharedInflows(WithLevelPumpCurves(network, state), state);
        network = WrittenDemands.WithOwnPressures(network, state);
        network = WrittenDemands.WithFiresAsSolved(network, state, solved.Fires.All);
        if (!network.Nodes.OfType<Junction>().Any())
            throw new NoSolutionException(
                $"{treatment.Name()} removes every junction of this realization, so there is no network to write."
            );

        network = network with { Options = OptionsLikeStudy(network.Options, study, state) };
        return new TreatedModel(network, removed.Count, service.Si);
    }

    private static HydraulicOptions OptionsLikeStudy(HydraulicOptions options, QuakeStudy study, HydraulicState state)
    {
        var treatment = study.Settings.Treatments[0];
        options = options with { IsPressureDriven = treatment.HasPressureDemand() };
        if (state.HasEmitters)
            options = options with { EmitterBackflow = false };
        if (treatment.HasPressureDemand())
        {
            var demand = study.PressureDemand;
            double perFoot = study.Network.Units.Pressure;
            options = options with
            {
                MinimumPressure = demand.Minimum * perFoot,
                RequiredPressure = demand.Required * perFoot,
                PressureExponent = demand.Exponent,
            };
        }
        return options with
        {
            Accuracy = Math.Min(options.Accuracy, MaxAccuracy),
            Trials = Math.Max(options.Trials, MinTrials),
        };
    }

    /// <summary>The model as it starts when the earthquake strikes, with the demands of its broken distribution mains.</summary>
    public static Network AtEventTime(Network model, QuakeStudy study) =>
        study.Intact.Time == 0
            ? WithDistributionDamage(model, study)
            : At(model, study, study.Intact.State, study.Intact.Time);

    /// <summary>The model with its time 0 at so many seconds into its own run, and its tanks and links as they are then.</summary>
    private static Network At(Network model, QuakeStudy study, HydraulicState then, long time)
    {
        model = WithDistributionDamage(model, study);
        if (time > 0)
            model = NetworkEdits.WithLevelsOf(model, then);
        return NetworkEdits.StartAt(model, then, time);
    }

    private static Network WithDistributionDamage(Network model, QuakeStudy study)
    {
        if (study.Customers.DemandFactors is not { } factors)
            return model;
        Node Damaged(Node node) =>
            node is Junction junction ? WrittenDemands.Times(junction, factors[study.Network.Node(node.Id)]) : node;
        return model with { Nodes = [.. model.Nodes.Select(Damaged)] };
    }

    /// <summary>A pump that runs left of its curve's first point gets the level piece that the study gave it. EPANET has no solution without.</summary>
    private static Network WithLevelPumpCurves(Network network, HydraulicState state)
    {
        var compiled = state.Network;
        double rise = PumpLaw.RiseToZeroFlow * compiled.Units.Length;
        var curveIds = compiled
            .Pumps.Where(link =>
                state.IsOpen(link)
                && compiled.PumpLaws[link]!.BeforeFirstPoint(state.Flow[link], state.Setting[link]) is not null
            )
            .Select(link => ((Pump)compiled.LinkAt(link)).HeadCurve)
            .ToHashSet();
        Curve Levelled(Curve curve)
        {
            // Two new points, because EPANET fits a smooth curve to exactly three from zero flow.
            var (flow, head) = curve.Points[0];
            return curve with { Points = [(0, head + rise), (flow / 2, head + rise / 2), .. curve.Points] };
        }
        return network with
        {
            Curves = [.. network.Curves.Select(curve => curveIds.Contains(curve.Id) ? Levelled(curve) : curve)],
        };
    }

    /// <summary>
    /// Where only inflows reach, fixed demands become what they were given, and each inflow gets a reservoir at its own
    /// head, since EPANET needs one there. No water passes to that reservoir.
    /// </summary>
    private static Network WithSharedInflows(Network network, HydraulicState state)
    {
        var compiled = state.Network;
        int[] shared =
        [
            .. Enumerable
                .Range(0, compiled.JunctionCount)
                .Where(node => !state.IsRemoved[node] && state.SuppliedBy[node] != SupplyKind.Storage),
        ];
        foreach (int node in shared)
        {
            double asked = state.Demand[node];
            double spilled = state.SpilledInflow(node);
            var junction = (Junction)network.GetNode(compiled.NodeAt(node).Id);
            if (asked < 0 || (asked > 0 && state.Settings.Demand is null))
            {
                double share = (state.Delivered(node) + spilled) / asked;
                junction = WrittenDemands.Times(junction, share);
                network = network.With(junction);
            }
            if (asked < 0)
                network = NetworkEdits.FixHead(network, junction, state.Head[node] * compiled.Units.Length);
        }
        return network;
    }

    /// <summary>Air shows as a minor loss in the pipes that it chokes.</summary>
    private static Network WithThrottleLosses(Network network, DamagedNetwork solved, DamagedModel damaged)
    {
        var state = solved.State;
        var compiled = state.Network;
        foreach (int link in solved.Air.ThrottledLinks)
        {
            string id =
                link < compiled.LinkCount ? compiled.LinkAt(link).Id : damaged.SegmentAfter(link - compiled.LinkCount);
            double lossCoefficient =
                state.ThrottleOf(link) / PipeCoefficients.MinorLoss(1, compiled.Diameter[state.Graph.WholeLink(link)]);
            network = network.FindLink(id) switch
            {
                null => network,
                Pipe pipe => network.With(pipe with { MinorLoss = pipe.MinorLoss + lossCoefficient }),
                Valve { Type: ValveType.Tcv, Status: LinkStatus.Active } valve => network.With(
                    valve with
                    {
                        Setting = valve.Setting + lossCoefficient,
                    }
                ),
                Valve valve => network.With(valve with { MinorLoss = valve.MinorLoss + lossCoefficient }),
                _ => throw new NoSolutionException(
                    $"air chokes pump {id} in this realization, which an .inp file cannot show."
                ),
            };
        }
        return network;
    }
}

using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Reliability;

/// <summary>
/// A network whose pipes each have a leak of random area at their middle. A junction is counted in the model's order, and a
/// pipe in the inventory's. It never changes, and serves every thread.
/// </summary>
internal sealed class LeakModel
{
    /// <summary>As a share of the pipe's length.</summary>
    private const double LeakPosition = 0.5;

    private readonly HashSet<int> certainlyDamagedLinks;

    /// <summary>Of demand; null where it is fixed.</summary>
    private readonly PressureDemand? law;

    /// <exception cref="InputException">The model or the settings cannot be used.</exception>
    /// <exception cref="NoSolutionException">The intact network has no solution.</exception>
    public LeakModel(CompiledNetwork network, QuakeSettings quake, ReliabilitySettings settings)
    {
        Check(quake, settings);
        bool isPressureDriven = settings.HasPressureDemand(network.Model, quake);
        Network = network;
        Quake = quake;
        Settings = settings with { IsPressureDriven = isPressureDriven };
        Damage = new DamageSource(network.Model, quake);
        law = isPressureDriven ? RequiredPressures.LawOf(network, quake) : null;
        Intact = new IntactState(
            network,
            law,
            (long)Math.Round(TimeParameters.Hour * quake.StrikeHour),
            rules: quake.IsLiteral ? ServiceRules.Literal : null
        );
        certainlyDamagedLinks = [.. Damage.Certain.Where(damage => !damage.IsNode).Select(damage => damage.Element)];
        Areas = AreasUnder(Damage);
        Junctions = network.NodeOf[..network.JunctionCount];
        Demands = [.. Junctions.Select(node => Math.Max(0, Intact.State.Demand[node]) * Units.LitresPerCubicFoot)];
        Customers = [.. Enumerable.Range(0, Demands.Length).Where(junction => Demands[junction] > 0)];
        if (Customers.Length == 0)
            throw new InputException(
                "no junction has a positive demand, so there is no service to study.",
                network.Model.SourcePath
            );
    }

    public CompiledNetwork Network { get; }

    public QuakeSettings Quake { get; }

    public ReliabilitySettings Settings { get; }

    public DamageSource Damage { get; }

    public IntactState Intact { get; }

    /// <summary>By pipe.</summary>
    public LeakArea[] Areas { get; }

    /// <summary>In L/s, by junction.</summary>
    public double[] Demands { get; }

    /// <summary>The solver's number of each junction.</summary>
    public int[] Junctions { get; }

    /// <summary>The junctions with a demand, on which the system is judged.</summary>
    public int[] Customers { get; }

    public int Threads => Quake.Threads ?? Environment.ProcessorCount;

    public string IdOf(int junction) => Network.Model.Nodes[junction].Id;

    /// <summary>In m.</summary>
    public double PressureIn(HydraulicState state, int junction) =>
        state.Pressure(Junctions[junction]) * Units.MetresPerFoot;

    public double IntactPressure(int junction) => PressureIn(Intact.State, junction);

    public IEnumerable<string> Warnings()
    {
        List<string> low =
        [
            .. Customers.Where(junction => IntactPressure(junction) < Settings.MinPressure).Select(IdOf),
        ];
        if (low.Count > 0)
            yield return Invariant($"below {Settings.MinPressure:G4} m before any damage: {Numbers.Few(low)}.");
        foreach (string warning in WarningsOfRequiredPressures())
            yield return warning;
        if (Quake.Fires.Count > 0)
            yield return "leak areas are solved with no fire flow, so the study's `fires` play no part.";
        if (Quake.Hours.Any(hour => hour > 0))
            yield return "leak areas are solved just after the earthquake alone, so the study's later hours play no part. "
                + "Tanks have not drained yet.";
        if (Damage.Hazard.Varies)
            yield return "the shaking varies between realizations, and leak areas take its mean repair rates. "
                + "A correlation can stand for that variation.";
        if (Damage.Hazard.DrawsZones)
            yield return "leak areas take each pipe's mean repairs from liquefaction, so a zone's pipes do not fail together "
                + "here as they do in quake. A correlation can stand for that.";
        if (Quake.Facilities.Any() || Quake.Distribution.Any())
            yield return "leak areas cover the model's pipes alone: facilities and distribution mains are taken as undamaged.";
        foreach (string note in Damage.NotesOnInputs)
            yield return note;
    }

    /// <summary>By pipe. One with certain damage has that, and no random leak.</summary>
    public LeakArea[] AreasUnder(DamageSource damage)
    {
        double[] repairs = new MeanDamage(damage).Expectations(int.MaxValue).Repairs;

        // A fault's break is always serious. It is taken out of the repairs, and put back as the Poisson mean with that chance.
        double[] faultRepairs = new double[repairs.Length];
        foreach (var crossing in damage.Hazard.Crossings)
        {
            repairs[crossing.Pipe] = Math.Max(0, repairs[crossing.Pipe] - crossing.Probability);
            faultRepairs[crossing.Pipe] -= Math.Log(1 - crossing.Probability);
        }

        double[] liquefiedShares = damage.Hazard.LiquefiedShares();
        var areas = new LeakArea[repairs.Length];
        for (int i = 0; i < areas.Length; i++)
        {
            var pipe = damage.Inventory.Pipes[i];
            double seriousShare = SeriousShare(pipe, liquefiedShares[i], damage.Coefficients);
            double light = (1 - seriousShare) * repairs[i];
            double serious = seriousShare * repairs[i] + faultRepairs[i];
            areas[i] = certainlyDamagedLinks.Contains(pipe.Link)
                ? LeakArea.None
                : LeakArea.OfRepairs(light, serious, Settings.IsAsPublished);
        }
        return areas;
    }

    /// <summary>
    /// Opens a share of each pipe's cross-section, and solves. No junction is removed for its pressure.
    /// </summary>
    public SolveResult Solve(DamagedNetwork network, Func<int, double> shareOf)
    {
        List<PlacedDamage> damages = [.. Damage.Certain];
        var pipes = Damage.Inventory.Pipes;
        for (int i = 0; i < pipes.Length; i++)
        {
            double share = shareOf(i);
            if (share > 0)
            {
                double diameterMm = pipes[i].DiameterMm * Math.Sqrt(share);
                damages.Add(new PlacedDamage(pipes[i].Link, DamageKind.Leak, LeakPosition, diameterMm));
            }
        }
        network.ApplyDamage(damages);
        return network.Solver.Solve();
    }

    private static void Check(QuakeSettings quake, ReliabilitySettings settings)
    {
        SettingRange.Require("min_pressure", settings.MinPressure, 0);
        SettingRange.Require("correlation", settings.Correlation, 0, 1);
        SettingRange.Require("strike_hour", quake.StrikeHour, 0);
        SettingRange.Require("realizations", quake.Realizations, 1);
        SettingRange.Require("threads", quake.Threads, 1);
        if (quake.Replay is not null)
            throw new InputException(
                "leak areas are drawn from a hazard, so a damage list with realizations cannot be used. Take that column out."
            );
    }

    /// <summary>The share of a pipe's repairs that are serious.</summary>
    private static double SeriousShare(InventoryPipe pipe, double liquefiedShare, Coefficients coefficients)
    {
        string material = pipe.Material == PipeMaterial.DuctileIron ? "serious.ductile-iron" : "serious.other";
        double byGround = double.Lerp(coefficients[material], coefficients["serious.liquefied"], liquefiedShare);
        return Math.Min(1, pipe.Data?.BreakShare ?? byGround);
    }

    private IEnumerable<string> WarningsOfRequiredPressures()
    {
        const string Judged = "β is judged against `min_pressure` at every junction, and ";
        if (Quake.Junctions.All(each => each.RequiredPressure is null))
            return [];
        if (law is null)
            return
            [
                Judged
                    + "demand is fixed, so the required pressures of `junctions` do nothing. They go with `treatment` pressure-driven.",
            ];
        var customers = Customers.Select(junction => Junctions[junction]);
        return
        [
            Judged + "the required pressures of `junctions` only shape the demands.",
            .. RequiredPressures.OfIntact(Intact.State, law, customers, "at the strike"),
        ];
    }
}

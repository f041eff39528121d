using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>A pipe that crosses a surface fault, and the chance that it breaks there.</summary>
internal readonly record struct FaultCrossing(int Pipe, double Position, double Probability);

/// <summary>One realization's shaking at every site, and the repairs that it leads one to expect. Each thread has its own.</summary>
internal sealed record Exposure(Motion[] Motions, ExpectedRepairs Expected);

/// <summary>
/// Turns an earthquake into the repairs expected along each pipe. On a map, pipes are cut into stretches at their bends, at
/// the edges of zones and every 100 m. A pipe's own figures come before the earthquake's.
/// </summary>
internal sealed class PipeHazard
{
    private const double LongestStretchKm = 0.1,
        MostStretches = 1000,
        MostPgv = 1000;
    private readonly PipeInventory inventory;
    private readonly Earthquake earthquake;
    private readonly RepairModel model;
    private readonly Coefficients coefficients;
    private readonly GroundZones zones;
    private readonly List<Stretch> stretches = [];
    private readonly List<GeoPoint> sites = [];
    private readonly List<Ground> grounds = [];
    private readonly ShakingField shakingField;

    /// <summary>The facilities are nodes whose shaking is wanted too; their sites follow those of the stretches.</summary>
    public PipeHazard(
        Network network,
        PipeInventory inventory,
        Earthquake earthquake,
        RepairModel model,
        Coefficients coefficients,
        IEnumerable<string> facilities
    )
    {
        Check(earthquake, inventory);
        (this.inventory, this.earthquake, this.model, this.coefficients, zones) = (
            inventory,
            earthquake,
            model,
            coefficients,
            new(earthquake.Zones)
        );
        var map =
            earthquake.Shaking is null && earthquake.Zones.Count == 0
                ? null
                : new NetworkGeography(network, earthquake.Projection, "a hazard on a map");
        for (int pipe = 0; pipe < inventory.Pipes.Length; pipe++)
            AddPipe(pipe, map?.RouteOf(inventory.Pipes[pipe].Pipe));
        foreach (string node in facilities)
            AddSite(map?.Of(node), Ground.Unknown);
        shakingField = earthquake.Shaking?.At([.. sites], [.. grounds], coefficients)
            ?? new([.. sites.Select(_ => new Motion(earthquake.Pgv ?? double.NaN, double.NaN))]);
        if (map is not null && zones.Features.Count > 0 && !zones.Features.Any(feature => feature.Extent.Meets(map.Extent)))
            throw zones
                .Features[0]
                .Error($"neither it nor any other zone touches the model. {zones.Features[0].Extent.Beside(map.Extent)}");

        Typical = new(shakingField.Typical, new());
        FillExpected(Typical);
        Unexposed =
            inventory.Pipes.Length
            - Enumerable
                .Range(0, stretches.Count)
                .Where(i => RateAt(i, Typical) is not null)
                .Select(i => stretches[i].Pipe)
                .Concat(Crossings.Select(crossing => crossing.Pipe))
                .Distinct()
                .Count();
        if (model is not Isoyama && grounds.Any(ground => ground is { Liquefaction: > 0, Pgd: null }))
            Notes.Add("some ground liquefies but has no pgd_cm, so under this repair model its liquefaction adds no damage.");
    }

    /// <summary>At the median shaking, or the mean of a set of events.</summary>
    public Exposure Typical { get; }

    public bool Varies => shakingField.Draw is not null;

    public List<FaultCrossing> Crossings { get; } = [];

    /// <summary>The number of pipes that nothing gives a hazard.</summary>
    public int Unexposed { get; }

    public List<string> Notes { get; } = [];

    public Exposure NewExposure() => Varies ? new(new Motion[sites.Count], new()) : Typical;

    public void Draw(int realization, RandomStream random, Exposure exposure)
    {
        if (shakingField.Draw is null)
            return;
        shakingField.Draw(realization, random, exposure.Motions);
        FillExpected(exposure);
    }

    public (double Pga, double Pgd) AtFacility(int facility, Exposure exposure) =>
        (
            exposure.Motions[stretches.Count + facility].Pga is >= 0 and var pga ? pga : earthquake.Pga ?? double.NaN,
            grounds[stretches.Count + facility].Pgd ?? 0
        );

    /// <summary>By pipe, means along it: the typical PGV and the PGD, each NaN where there is none.</summary>
    public (double[] Pgv, double[] Pgd) MeanMotions()
    {
        double[] pgv = new double[inventory.Pipes.Length],
            pgd = new double[pgv.Length];
        for (int i = 0; i < stretches.Count; i++)
        {
            var (pipe, start, end) = stretches[i];
            pgv[pipe] += (end - start) * (inventory.Pipes[pipe].Data?.Pgv ?? Typical.Motions[i].Pgv);
            pgd[pipe] += (end - start) * (grounds[i].Pgd ?? 0);
        }
        return (pgv, pgd);
    }

    /// <summary>By pipe: the share of its repairs that lie in liquefied ground.</summary>
    public double[] LiquefiedShares()
    {
        double[] liquefied = new double[inventory.Pipes.Length],
            all = new double[liquefied.Length];
        foreach (var (i, (pipe, start, end)) in stretches.Index())
        {
            double repairs = (RateAt(i, Typical) ?? 0) * (end - start);
            (liquefied[pipe], all[pipe]) = (liquefied[pipe] + repairs * (grounds[i].Liquefaction ?? 0), all[pipe] + repairs);
        }
        return [.. liquefied.Zip(all, (part, whole) => whole > 0 ? part / whole : 0)];
    }

    private static void Check(Earthquake earthquake, PipeInventory inventory)
    {
        if (new object?[] { earthquake.RepairRate, earthquake.Pgv, earthquake.Shaking }.Count(given => given is not null) > 1)
            throw new InputException("give a repair rate or one kind of shaking, not both.");
        if (earthquake.RepairRate is not (null or >= 0))
            throw new InputException(Invariant($"the repair rate is {earthquake.RepairRate}, and cannot be negative."));
        string Fault(double? pgv) => Invariant($"a PGV of {pgv} cm/s is not between 0 and {MostPgv}. Check its unit.");
        if (earthquake.Pgv is not (null or (>= 0 and <= MostPgv)))
            throw new InputException(Fault(earthquake.Pgv));
        InputException.ThrowIfAnyError(
            inventory.Pipes.Where(pipe => pipe.Data?.Pgv > MostPgv).Select(pipe => pipe.Data!.Origin.Error(Fault(pipe.Data.Pgv)))
        );
    }

    private void AddPipe(int index, Route? route)
    {
        var pipe = inventory.Pipes[index];
        var named = pipe.Data?.Zone is { } name ? zones.Named(name) : null;
        if (pipe.Data?.Zone is { } unknown && named is null && Notes.Count == 0)
            Notes.Add(
                $"the zone \"{unknown}\" of pipe {pipe.Pipe.Id} is not the name of a polygon in the zones, so it and any like it change nothing."
            );
        var own = pipe.Data?.Pgd is { } pgd ? (named ?? Ground.Unknown) with { Pgd = pgd } : named ?? Ground.Unknown;
        List<double> cuts = [0, 1];
        if (route is not null)
        {
            int parts = (int)Math.Min(MostStretches, Math.Ceiling(pipe.LengthKm / LongestStretchKm));
            for (int i = 1; i < parts; i++)
                cuts.Add((double)i / parts);
            for (int i = 1; i < route.Points.Length - 1; i++)
                cuts.Add(route.PositionOf(i));
            foreach (var (position, fault) in zones.Crossings(route).Distinct())
            {
                if (fault is null)
                    cuts.Add(position);
                else
                    Crossings.Add(
                        new(
                            index,
                            position,
                            Math.Min(
                                1,
                                (pipe.Data?.RepairFactor ?? 1)
                                    * (fault.BreakProbability ?? BreakChance(pipe.Material, fault.OffsetCm!.Value))
                            )
                        )
                    );
            }
            cuts.Sort();
        }
        for (int i = 1; i < cuts.Count; i++)
        {
            if (cuts[i] == cuts[i - 1])
                continue;
            stretches.Add(new(index, cuts[i - 1], cuts[i]));
            AddSite(route?.At((cuts[i - 1] + cuts[i]) / 2) is var (lon, lat) ? new GeoPoint(lon, lat) : null, own);
        }
    }

    private void AddSite(GeoPoint? site, Ground own)
    {
        sites.Add(site ?? default);
        grounds.Add(site is { } point && zones.Features.Count > 0 ? own.Over(zones.At(point)) : own);
    }

    /// <summary>ALA's: in steps for jointed pipe, and in proportion to the offset for continuous pipe.</summary>
    private double BreakChance(PipeMaterial material, double offsetCm) =>
        material is PipeMaterial.WeldedSteel or PipeMaterial.Polyethylene
            ? Math.Min(coefficients["crossing.beyond"], coefficients["crossing.continuous-per-m"] * offsetCm / 100)
        : offsetCm == 0 ? 0
        : coefficients[
            offsetCm <= 30.5 ? "crossing.to-30cm"
            : offsetCm <= 61 ? "crossing.to-60cm"
            : "crossing.beyond"
        ];

    /// <summary>Repairs per km from shaking and deformation together; null if nothing gives the stretch a hazard.</summary>
    private double? RateAt(int stretch, Exposure exposure)
    {
        var (pipe, ground) = (inventory.Pipes[stretches[stretch].Pipe], grounds[stretch]);
        if (pipe.Data?.RepairRate is { } own)
            return own;
        var site = new PipeSite(pipe.Material, pipe.DiameterMm, ground);
        double? shaking = (pipe.Data?.Pgv ?? exposure.Motions[stretch].Pgv) is >= 0 and var pgv
            ? model.Shaking(site, pgv)
            : earthquake.RepairRate;
        return ground.Pgd is not { } pgd
            ? shaking
            : (shaking ?? 0) + (pgd > 0 ? (ground.Liquefaction ?? 1) * model.Deformation(site, pgd) : 0);
    }

    private void FillExpected(Exposure exposure)
    {
        exposure.Expected.Clear();
        for (int i = 0; i < stretches.Count; i++)
        {
            var pipe = inventory.Pipes[stretches[i].Pipe];
            exposure.Expected.Add(
                stretches[i],
                (RateAt(i, exposure) ?? 0) * (pipe.Data?.RepairFactor ?? 1) * pipe.LengthKm * (stretches[i].End - stretches[i].Start)
            );
        }
    }
}

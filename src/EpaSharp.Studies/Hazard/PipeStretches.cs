using EpaSharp.Model;
using EpaSharp.Studies.Geography;

namespace EpaSharp.Studies.Hazard;

/// <summary>A pipe that crosses a surface fault, and the chance that it breaks there.</summary>
internal readonly record struct FaultCrossing(int Pipe, double Position, double Probability);

/// <summary>
/// The sites at which a study needs the hazard: the middle of each stretch of pipe, and then each facility. On a map, pipes are
/// cut into stretches at their bends, at the edges of zones, where a raster of deformation changes, and every 100 m.
/// Off a map, each pipe is one stretch.
/// </summary>
internal sealed class PipeStretches
{
    private const double MaxStretchKm = 0.1;
    private const int MaxEvenStretches = 1000;
    private const int MaxCutsByRaster = 2_000_000;

    private readonly ZoneMap zones;
    private readonly Coefficients coefficients;
    private readonly List<GeoPoint> places = [];
    private readonly List<Ground> grounds = [];

    /// <summary>By pipe; null off a map.</summary>
    private readonly Route?[] routes;

    public PipeStretches(
        PipeInventory inventory,
        IEnumerable<string> facilityNodes,
        NetworkGeography? map,
        ZoneMap zones,
        HazardRasters rasters,
        Coefficients coefficients
    )
    {
        this.zones = zones;
        this.coefficients = coefficients;
        routes = Array.ConvertAll(inventory.Pipes, pipe => map?.RouteOf(pipe.Pipe));
        foreach (var (index, pipe) in inventory.Pipes.Index())
            AddPipe(index, pipe, routes[index]);
        string[] nodes = [.. facilityNodes];
        if (rasters.Pgd is { } deformation)
            CutByDeformation(deformation, inventory);
        foreach (string node in nodes)
            AddSite(map?.Of(node), Ground.Unknown);
        if (rasters.Pgd is not null && nodes.Length > 0)
            AddDeformationAtFacilities(rasters.Pgd);
        if (rasters.Vs30 is { } speeds)
            AddSpeeds(speeds);
        InventoryPipe PipeOf(int site) => inventory.Pipes[All[site].Pipe];
        Sites = new Sites([.. places], [.. grounds], FirstFacility: All.Count)
        {
            OwnerOf = site => site < All.Count ? $"pipe {PipeOf(site).Pipe.Id}" : $"node {nodes[site - All.Count]}",
            NeedsPgv = site => site < All.Count && (PipeOf(site).Data?.RepairRate ?? PipeOf(site).Data?.Pgv) is null,
        };
    }

    public List<Stretch> All { get; } = [];

    public List<FaultCrossing> Crossings { get; } = [];

    public Sites Sites { get; }

    /// <summary>What a user should know of how the rasters were taken.</summary>
    public List<string> Notes { get; } = [];

    private void AddPipe(int index, InventoryPipe pipe, Route? route)
    {
        var own = OwnGround(pipe.Data);
        if (route is null)
        {
            All.Add(new Stretch(index, 0, 1));
            AddSite(null, own);
            return;
        }
        var cuts = EvenCutsAndBends(pipe, route);
        foreach (var (position, fault) in zones.Crossings(route))
        {
            if (fault is null)
            {
                cuts.Add(position);
                continue;
            }
            double chance = (pipe.Data?.RepairFactor ?? 1) * fault.BreakChance(pipe.Material, coefficients);
            Crossings.Add(new FaultCrossing(index, position, Math.Min(1, chance)));
        }
        foreach (var (start, end) in cuts.Zip(cuts.Skip(1)))
        {
            All.Add(new Stretch(index, start, end));
            AddSite(PlaceOn(index, (start + end) / 2), own);
        }
    }

    private GeoPoint PlaceOn(int pipe, double position)
    {
        var point = routes[pipe]!.At(position);
        return new GeoPoint(point.X, point.Y);
    }

    /// <summary>Replaces each stretch by its parts, unless its pipe or a zone has given it a deformation.</summary>
    private void CutByDeformation(HazardRaster raster, PipeInventory inventory)
    {
        Stretch[] whole = [.. All];
        GeoPoint[] middles = [.. places];
        Ground[] known = [.. grounds];
        bool TakesRaster(int i) => known[i].Pgd is null && inventory.Pipes[whole[i].Pipe].Data?.RepairRate is null;
        if (!Enumerable.Range(0, whole.Length).Any(TakesRaster))
            Notes.Add(
                "`pgd_raster` does nothing to the pipes, because each has a deformation or a repair rate from its row or its zone."
            );
        var ends = whole.SelectMany(each => (GeoPoint[])[PlaceOn(each.Pipe, each.Start), PlaceOn(each.Pipe, each.End)]);
        var cuts = new DeformationCuts(raster, raster.Find([.. ends]), Notes);
        All.Clear();
        places.Clear();
        grounds.Clear();
        double kmOutside = 0;
        double kmWithoutValue = 0;
        for (int i = 0; i < whole.Length; i++)
        {
            var (pipe, start, end) = whole[i];
            if (!TakesRaster(i))
            {
                AddStretch(whole[i], middles[i], known[i]);
                continue;
            }
            double km = (end - start) * inventory.Pipes[pipe].LengthKm;
            kmOutside += km * cuts.ShareOutside(i);
            foreach (var (from, to, pgd) in cuts.PartsOf(i))
            {
                var part = new Stretch(pipe, double.Lerp(start, end, from), double.Lerp(start, end, to));
                AddStretch(part, PlaceOn(pipe, (part.Start + part.End) / 2), known[i] with { Pgd = pgd });
                kmWithoutValue += pgd is null ? km * (to - from) : 0;
            }
            if (All.Count > whole.Length + MaxCutsByRaster)
                throw raster.Raster.Error(
                    Invariant(
                        $"it changes more than {MaxCutsByRaster:N0} times along the pipes. Give it larger cells with gdalwarp -tr."
                    )
                );
        }
        NoteLength(kmOutside, $"outside {raster.Title}");
        NoteLength(kmWithoutValue - kmOutside, $"where {raster.Title} has no data");
    }

    private void AddStretch(Stretch stretch, GeoPoint middle, Ground ground)
    {
        All.Add(stretch);
        places.Add(middle);
        grounds.Add(ground);
    }

    private void NoteLength(double km, string where)
    {
        const double OneMetre = 0.001;
        if (km >= OneMetre)
            Notes.Add(Invariant($"{km:#,0.###} km of pipe lie {where}, and get no deformation from it."));
    }

    private void AddDeformationAtFacilities(HazardRaster raster)
    {
        CellPoint[] points = [.. places.Skip(All.Count).Select(raster.Raster.Find)];
        // The pipes have shown whether its unit is likely.
        foreach (var (facility, pgd) in raster.ByCell(points, notes: []).Index())
        {
            int site = All.Count + facility;
            if (Raster.HasValue(pgd))
                grounds[site] = grounds[site] with { Pgd = grounds[site].Pgd ?? pgd };
        }
    }

    private void AddSpeeds(HazardRaster raster)
    {
        if (grounds.TrueForAll(ground => ground.Vs30 is not null))
            Notes.Add("`vs30_raster` does nothing, because the zones give a vs30_m_s everywhere.");
        foreach (var (site, speed) in raster.ByCell(raster.Find([.. places]), Notes).Index())
        {
            if (Raster.HasValue(speed))
                grounds[site] = grounds[site] with { Vs30 = grounds[site].Vs30 ?? speed };
        }
        int empty = grounds.Count(ground => ground.Vs30 is null);
        if (empty > 0)
            Notes.Add(
                Invariant(
                    $"{raster.Title} has no value at {empty:N0} of the model's {grounds.Count:N0} sites, which take `vs30`."
                )
            );
    }

    /// <summary>As shares of the pipe's length, with its two ends.</summary>
    private static SortedSet<double> EvenCutsAndBends(InventoryPipe pipe, Route route)
    {
        SortedSet<double> cuts = [0, 1];
        int parts = (int)Math.Min(MaxEvenStretches, Math.Ceiling(pipe.LengthKm / MaxStretchKm));
        for (int i = 1; i < parts; i++)
            cuts.Add((double)i / parts);
        for (int bend = 1; bend < route.Points.Length - 1; bend++)
            cuts.Add(route.PositionOf(bend));
        return cuts;
    }

    /// <summary>What the inventory says of a pipe's ground, which comes before what the map says.</summary>
    private Ground OwnGround(PipeData? data)
    {
        var named = data?.Zone is { } name ? zones.Named(name) : null;
        return new Ground(Pgd: data?.Pgd).Over(named ?? Ground.Unknown);
    }

    /// <summary>The place is null off a map, where nothing reads it.</summary>
    private void AddSite(GeoPoint? place, Ground own)
    {
        places.Add(place ?? default);
        grounds.Add(place is { } point && !zones.IsEmpty ? own.Over(zones.At(point)) : own);
    }
}

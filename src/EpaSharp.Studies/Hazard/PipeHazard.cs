using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>Turns an earthquake into the repairs expected along each pipe. A pipe's own figures come before the earthquake's.</summary>
internal sealed class PipeHazard
{
    private readonly PipeInventory inventory;
    private readonly Earthquake earthquake;
    private readonly RepairModel model;
    private readonly ZoneMap zones;
    private readonly List<Stretch> stretches;

    /// <summary>By site: the stretches, and then the facilities.</summary>
    private readonly Ground[] grounds;

    private readonly ShakingField shakingField;

    private readonly GroundFailures failures;

    // By stretch, in repairs per km at the typical shaking.
    private readonly double[] shakingRates;
    private readonly double[] deformationRates;

    /// <summary>By stretch: the same if its ground gives way, at the median shaking.</summary>
    private readonly double[] ratesIfFailed;

    /// <summary>The facilities are nodes whose shaking is wanted too.</summary>
    public PipeHazard(
        Network network,
        PipeInventory inventory,
        Earthquake earthquake,
        RepairModel model,
        Coefficients coefficients,
        IEnumerable<string> facilities
    )
    {
        earthquake.Check();
        this.inventory = inventory;
        this.earthquake = earthquake;
        this.model = model;
        zones = new ZoneMap(earthquake.Zones);
        var map = earthquake.IsOnMap ? new NetworkGeography(network, earthquake.Projection, "a hazard on a map") : null;
        var layout = new PipeStretches(inventory, facilities, map, zones, earthquake.Rasters, coefficients);
        stretches = layout.All;
        grounds = layout.Sites.Grounds;
        Crossings = layout.Crossings;
        shakingField = earthquake.Shaking?.At(layout.Sites, coefficients) ?? UniformShaking();
        shakingField = RasterShaking.WithPga(shakingField, earthquake.Rasters.Pga, layout.Sites);
        if (earthquake.ConvertsShaking)
        {
            var ratios = LargerOverMean(coefficients);
            // Beside a raster of PGA, a uniform PGV stays as it was given.
            shakingField = shakingField.DividedBy(earthquake.Shaking is null ? ratios with { Pgv = 1 } : ratios);
        }
        if (map is not null)
            zones.CheckAnyTouches(map.Extent);

        failures = new GroundFailures(grounds, shakingField.Typical, earthquake, coefficients);
        AlongPipes = new PipeGround(stretches, inventory.Pipes.Length, grounds, failures, shakingField);
        ZonePreview = new ZonePreview(stretches, failures);

        var all = Enumerable.Range(0, stretches.Count);
        var withoutOwnRate = all.Where(i => DataOf(i)?.RepairRate is null);
        UsesDeformation = withoutOwnRate.Any(i => grounds[i] is { Pgd: > 0 } or { MovesByClass: true });
        UsesPgv = withoutOwnRate.Any(i => Motion.IsKnown(DataOf(i)?.Pgv ?? shakingField.Typical[i].Pgv));
        ratesIfFailed = [.. all.Select(i => RateAtPgd(i, failures.At(i, shakingField.Typical[i]).Pgd))];
        shakingRates = TypicalRates(
            (i, motion) => ShakingRate(i, motion) ?? 0,
            followsShaking: i => (DataOf(i)?.RepairRate ?? DataOf(i)?.Pgv) is null
        );
        deformationRates = TypicalRates(
            (i, motion) => DeformationRate(i, motion, draw: null),
            followsShaking: i => DataOf(i)?.RepairRate is null && grounds[i].NeedsPga
        );
        Typical = new GroundMotionSample(shakingField.Typical);
        FillExpected(Typical.Expected, i => shakingRates[i], i => deformationRates[i]);
        Unexposed = inventory.Pipes.Length - CountExposedPipes();
        Notes = [.. map?.Warnings ?? [], .. GroundNotes(), .. layout.Notes, .. failures.Notes, .. shakingField.Notes];
    }

    /// <summary>The median shaking and its repairs or, for a set of events, the weighted mean of each.</summary>
    public GroundMotionSample Typical { get; }

    public bool HasScatter => shakingField.Scatter is not null;

    /// <summary>Null unless the shaking is a set of events.</summary>
    public EventSet? Events => shakingField.Events;

    /// <summary>Whether the shaking differs between realizations.</summary>
    public bool Varies => HasScatter || Events is not null;

    /// <summary>Whether the repair model turns a PGV into repairs anywhere.</summary>
    public bool UsesPgv { get; }

    /// <summary>Whether the repair model turns a deformation into repairs anywhere.</summary>
    public bool UsesDeformation { get; }

    public List<FaultCrossing> Crossings { get; }

    /// <summary>The number of pipes that nothing gives a hazard.</summary>
    public int Unexposed { get; }

    public List<string> Notes { get; }

    public PipeGround AlongPipes { get; }

    public ZonePreview ZonePreview { get; }

    /// <summary>Whether some zone liquefies in some realizations and not in others.</summary>
    public bool DrawsZones => failures.IsDrawn;

    /// <summary>Whether the PGA and the magnitude decide how some ground fails.</summary>
    public bool UsesSusceptibility => failures.UsesHazus;

    /// <summary>Whether the expected repairs differ between realizations.</summary>
    public bool RatesVary => Varies || DrawsZones;

    /// <summary>Whether any ground with a class takes its PGA from the earthquake, for want of one in the shaking.</summary>
    public bool GroundTakesGivenPga =>
        grounds.Where((ground, site) => ground.NeedsPga && !Motion.IsKnown(Typical.Motions[site].Pga)).Any();

    public GroundMotionSample NewMotionSample()
    {
        if (!RatesVary)
            return Typical;
        return new GroundMotionSample(Varies ? new Motion[grounds.Length] : Typical.Motions);
    }

    public Ground GroundAt(GeoPoint place) => zones.At(place);

    /// <summary>The ground at a position along one of the inventory's pipes.</summary>
    public Ground GroundAlong(int pipe, double position)
    {
        // The stretches lie in the order of their pipes, and of their starts along each.
        var order = Comparer<Stretch>.Create((a, b) => (a.Pipe, a.Start).CompareTo((b.Pipe, b.Start)));
        int found = stretches.BinarySearch(new Stretch(pipe, position, position), order);
        return grounds[found >= 0 ? found : ~found - 1];
    }

    /// <summary>Of a set of events, by their shaking of the pipes.</summary>
    public int[] EventsMildestFirst() => Events!.BySeverity(stretches.Count);

    /// <summary>Gives a sample shaking that is scattered at random. <see cref="FillRepairs"/> must follow.</summary>
    public void Scatter(RandomStream random, GroundMotionSample sample) =>
        shakingField.Scatter!(random, sample.Motions);

    /// <summary>A quick look at what <see cref="Scatter"/> would give from the same random numbers.</summary>
    public ScatterPreview PreviewScatter(RandomStream random) => shakingField.Preview!(random);

    /// <summary>Gives a sample the shaking of one of the set of events. <see cref="FillRepairs"/> must follow.</summary>
    public void TakeEvent(int chosen, GroundMotionSample sample) => Events!.Fill(chosen, sample.Motions);

    /// <summary>The repairs under a sample's shaking: with the zones as drawn or, with no draw, as means over their chances.</summary>
    public void FillRepairs(GroundMotionSample sample, ZoneDraw? draw)
    {
        if (!RatesVary)
            return;
        sample.Zones = draw;
        FillExpected(sample.Expected, i => ShakingRate(i, sample), i => DeformationRate(i, sample.Motions[i], draw));
    }

    /// <summary>The repairs under some shaking if every zone that is drawn liquefied.</summary>
    public GroundMotionSample WithAllZonesLiquefied(Motion[] motions)
    {
        var sample = new GroundMotionSample(motions);
        double Rate(int i) =>
            failures.IsDrawnAt(i) ? RateIfFailed(i, motions[i]) : DeformationRate(i, motions[i], null);
        FillExpected(sample.Expected, i => ShakingRate(i, sample), Rate);
        return sample;
    }

    public FacilityLoad AtFacility(int facility, GroundMotionSample sample) =>
        AtFacility(facility, sample, sample.Zones);

    public FacilityLoad AtFacility(int facility, GroundMotionSample sample, ZoneDraw? draw) =>
        LoadOf(facility, sample.Motions[stretches.Count + facility], draw);

    public FacilityLoad AtFacility(int facility, ScatterPreview preview, ZoneDraw? draw) =>
        LoadOf(facility, new Motion(Motion.Unknown, preview.Pgas[facility]), draw);

    /// <summary>The weighted mean, over the set of events, of something that a facility's load decides.</summary>
    public double MeanAtFacility(int facility, Func<FacilityLoad, double> value) =>
        Events!.Mean(Events.StationOf(stretches.Count + facility), motion =>
            value(LoadOf(facility, motion, draw: null))
        );

    /// <summary>Whether the shaking itself gives a PGA at a facility.</summary>
    public bool HasOwnPga(int facility) => Motion.IsKnown(Typical.Motions[stretches.Count + facility].Pga);

    /// <summary>By pipe: the mean of the typical PGV along it, which is NaN where there is none.</summary>
    public double[] MeanPgvs()
    {
        double[] pgv = new double[inventory.Pipes.Length];
        for (int i = 0; i < stretches.Count; i++)
        {
            var (pipe, start, end) = stretches[i];
            pgv[pipe] += (end - start) * (inventory.Pipes[pipe].Data?.Pgv ?? Typical.Motions[i].Pgv);
        }
        return pgv;
    }

    /// <summary>
    /// By pipe: its repairs if all its ground that can move did so by 1 cm. Their ratio between two materials holds for any
    /// deformation, also for one that the typical shaking is too weak to cause.
    /// </summary>
    public double[] RepairsAtUnitDeformation()
    {
        var expected = new ExpectedRepairs();
        FillExpected(expected, _ => 0, i => grounds[i] is { Pgd: > 0 } or { MovesByClass: true } ? RateAtPgd(i, 1) : 0);
        return expected.ByPipe(inventory.Pipes.Length);
    }

    /// <summary>By pipe: the share of its repairs that lie in liquefied ground.</summary>
    public double[] LiquefiedShares()
    {
        double[] liquefied = new double[inventory.Pipes.Length];
        double[] all = new double[liquefied.Length];
        double[] chances = AlongPipes.TypicalChances();
        for (int i = 0; i < stretches.Count; i++)
        {
            var (pipe, start, end) = stretches[i];
            double repairs = (shakingRates[i] + deformationRates[i]) * (end - start);
            liquefied[pipe] += repairs * chances[i];
            all[pipe] += repairs;
        }
        return [.. liquefied.Zip(all, (part, whole) => whole > 0 ? part / whole : 0)];
    }

    public static Motion LargerOverMean(Coefficients coefficients)
    {
        var ratios = new Motion(coefficients["larger-component.pgv"], coefficients["larger-component.pga"]);
        if (ratios.Pgv < 1 || ratios.Pga < 1)
            throw new InputException(
                "a coefficient larger-component is the larger component over the mean, so it cannot be below 1."
            );
        return ratios;
    }

    private ShakingField UniformShaking()
    {
        var motions = new Motion[grounds.Length];
        Array.Fill(motions, new Motion(earthquake.Pgv ?? Motion.Unknown, Motion.Unknown));
        return new ShakingField(motions);
    }

    private int CountExposedPipes()
    {
        var exposed = Crossings.Select(crossing => crossing.Pipe).ToHashSet();
        for (int i = 0; i < stretches.Count; i++)
        {
            if (ShakingRate(i, Typical.Motions[i]) is not null || grounds[i] is not { Pgd: null, Susceptibility: null })
                exposed.Add(stretches[i].Pipe);
        }
        return exposed.Count;
    }

    private PipeData? DataOf(int stretch) => inventory.Pipes[stretches[stretch].Pipe].Data;

    private PipeSite SiteOf(int stretch)
    {
        var pipe = inventory.Pipes[stretches[stretch].Pipe];
        return new PipeSite(pipe.Material, pipe.DiameterMm, grounds[stretch], pipe.Data?.Joint);
    }

    private FacilityLoad LoadOf(int facility, Motion motion, ZoneDraw? draw)
    {
        int site = stretches.Count + facility;
        var (chance, pgd) = failures.At(site, motion);
        return new FacilityLoad(failures.PgaOf(motion), pgd, failures.Outcome(site, chance, draw));
    }

    /// <summary>Repairs per km from shaking, or as given; null if the stretch has neither.</summary>
    private double? ShakingRate(int stretch, Motion motion)
    {
        var data = DataOf(stretch);
        if (data?.RepairRate is { } own)
            return own;
        double pgv = data?.Pgv ?? motion.Pgv;
        return Motion.IsKnown(pgv) ? model.Shaking(SiteOf(stretch), pgv) : earthquake.RepairRate;
    }

    private double ShakingRate(int stretch, GroundMotionSample sample) =>
        Varies ? ShakingRate(stretch, sample.Motions[stretch]) ?? 0 : shakingRates[stretch];

    private double DeformationRate(int stretch, Motion motion, ZoneDraw? draw)
    {
        double outcome = failures.Outcome(stretch, failures.ChanceOfLiquefaction(stretch, motion) ?? 1, draw);
        return outcome > 0 ? outcome * RateIfFailed(stretch, motion) : 0;
    }

    private double RateIfFailed(int stretch, Motion motion) =>
        Varies && grounds[stretch].MovesByClass
            ? RateAtPgd(stretch, failures.At(stretch, motion).Pgd)
            : ratesIfFailed[stretch];

    private double RateAtPgd(int stretch, double pgd) =>
        pgd > 0 && DataOf(stretch)?.RepairRate is null ? model.Deformation(SiteOf(stretch), pgd) : 0;

    /// <summary>By stretch. Rates are not linear in the motion, so those of a set of events are averaged event by event.</summary>
    private double[] TypicalRates(Func<int, Motion, double> rate, Func<int, bool> followsShaking)
    {
        double[] rates = new double[stretches.Count];
        var means = new Dictionary<(int Station, PipeSite Site), double>();
        for (int i = 0; i < rates.Length; i++)
        {
            if (Events is null || !followsShaking(i))
            {
                rates[i] = rate(i, shakingField.Typical[i]);
                continue;
            }
            int station = Events.StationOf(i);
            var site = SiteOf(i);
            if (!means.ContainsKey((station, site)))
                means[(station, site)] = Events.Mean(station, motion => rate(i, motion));
            rates[i] = means[(station, site)];
        }
        return rates;
    }

    private void FillExpected(
        ExpectedRepairs expected,
        Func<int, double> shakingRate,
        Func<int, double> deformationRate
    )
    {
        expected.Clear();
        for (int i = 0; i < stretches.Count; i++)
        {
            var pipe = inventory.Pipes[stretches[i].Pipe];
            double factor = pipe.Data?.RepairFactor ?? 1;
            double share = stretches[i].End - stretches[i].Start;
            expected.Add(stretches[i], Cause.Shaking, shakingRate(i) * factor * pipe.LengthKm * share);
            expected.Add(stretches[i], Cause.Deformation, deformationRate(i) * factor * pipe.LengthKm * share);
        }
    }

    /// <summary>What is said of the ground and changes nothing.</summary>
    private IEnumerable<string> GroundNotes()
    {
        var stray = Array.Find(inventory.Pipes, pipe => pipe.Data?.Zone is { } name && zones.Named(name) is null);
        if (stray is not null)
        {
            yield return $"the zone \"{stray.Data!.Zone}\" of pipe {stray.Pipe.Id} is not the name of a polygon in the zones, "
                + "so it and any like it change nothing.";
        }
        if (!zones.IsEmpty && Crossings.Count == 0 && grounds.All(ground => ground == Ground.Unknown))
            yield return "no pipe or facility lies in a zone or crosses a fault, so the zones do nothing.";
        if (
            model is not Isoyama
            && grounds.Any(ground => ground is { Liquefaction: > 0, Pgd: null, MovesByClass: false })
        )
            yield return "some ground liquefies but has no pgd_cm or susceptibility, so under this repair model its liquefaction adds no damage.";
        if (model is not Isoyama && grounds.Any(ground => ground.Landform is not null))
            yield return "the zones' property ground does nothing, because only the repair model isoyama uses it.";
        if (earthquake.Shaking is not Rupture && grounds.Any(ground => ground.Vs30 is not null))
            yield return "the zones' property vs30_m_s does nothing, because only a scenario (`magnitude`) uses it.";
    }
}

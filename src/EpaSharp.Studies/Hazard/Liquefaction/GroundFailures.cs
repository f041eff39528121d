using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>The chance that the ground at a site gives way, and how far in cm it then moves.</summary>
internal readonly record struct GroundFailure(double Chance, double Pgd);

/// <summary>How the ground fails at a study's sites: as its zones and pipes say, or else by Hazus's method from its class.</summary>
internal sealed class GroundFailures
{
    private readonly Ground[] grounds;
    private readonly Earthquake earthquake;

    /// <summary>Null unless the shaking decides how some ground fails.</summary>
    private readonly HazusLiquefaction? hazus;

    /// <summary>By site: the key of the zone that is drawn for it; null where nothing is drawn.</summary>
    private readonly ulong?[] zoneKeys;

    /// <exception cref="InputException">A class of susceptibility lacks the PGA or the magnitude that it needs.</exception>
    public GroundFailures(Ground[] grounds, Motion[] typical, Earthquake earthquake, Coefficients coefficients)
    {
        this.grounds = grounds;
        this.earthquake = earthquake;
        if (grounds.Any(ground => ground.NeedsPga))
        {
            RequirePgaAndMagnitude(typical);
            hazus = new HazusLiquefaction(earthquake.KnownMagnitude!.Value, coefficients);
        }
        zoneKeys = earthquake.HasIndependentLiquefaction ? new ulong?[grounds.Length] : KeysOfZones(grounds);
        IsDrawn = zoneKeys.Any(key => key is not null);
        Notes = [.. new LiquefactionNotes(grounds, earthquake, hazus, site => PgaOf(typical[site])).All()];
    }

    public bool UsesHazus => hazus is not null;

    /// <summary>Whether some zone liquefies in some realizations and not in others.</summary>
    public bool IsDrawn { get; }

    /// <summary>What a user should know of how the classes were taken.</summary>
    public List<string> Notes { get; }

    /// <summary>That of the shaking or, where that has none, the earthquake's own. NaN if neither has one.</summary>
    public double PgaOf(Motion motion) => Motion.IsKnown(motion.Pga) ? motion.Pga : earthquake.Pga ?? Motion.Unknown;

    /// <summary>A class's deformation is the larger of its lateral spread and its settlement.</summary>
    public GroundFailure At(int site, Motion motion)
    {
        var ground = grounds[site];
        double pgd = ground.Pgd ?? Math.Max(LateralSpread(site, motion), Settlement(site));
        return new GroundFailure(ChanceOfLiquefaction(site, motion) ?? 1, pgd);
    }

    /// <summary>Null where nothing speaks of liquefaction, so that any deformation is certain.</summary>
    public double? ChanceOfLiquefaction(int site, Motion motion)
    {
        var ground = grounds[site];
        if (ground.Liquefaction is not null || ground.Susceptibility is not { } susceptibility)
            return ground.Liquefaction;
        if (!ground.NeedsPga)
            return 0;
        double depth = ground.GroundwaterDepth
            ?? earthquake.GroundwaterDepth
            ?? HazusLiquefaction.DefaultGroundwaterDepth;
        return hazus!.Chance(susceptibility, PgaOf(motion), depth);
    }

    /// <summary>In cm, if it liquefies; 0 unless its class gives its deformation.</summary>
    public double LateralSpread(int site, Motion motion) =>
        grounds[site].MovesByClass ? hazus!.LateralSpread(grounds[site].Susceptibility!.Value, PgaOf(motion)) : 0;

    /// <summary>Likewise.</summary>
    public double Settlement(int site) =>
        grounds[site].MovesByClass ? hazus!.Settlement(grounds[site].Susceptibility!.Value) : 0;

    public bool IsDrawnAt(int site) => zoneKeys[site] is not null;

    /// <summary>What a chance has come to: 1 or 0 where the site's zone is drawn, and otherwise the chance itself.</summary>
    public double Outcome(int site, double chance, ZoneDraw? draw)
    {
        if (draw is not { } drawn || zoneKeys[site] is not { } key)
            return chance;
        return drawn.Liquefies(key, chance) ? 1 : 0;
    }

    private static ulong?[] KeysOfZones(Ground[] grounds)
    {
        var known = new Dictionary<MapFeature, ulong>();
        var keys = new ulong?[grounds.Length];
        foreach (var (site, ground) in grounds.Index())
        {
            if (!ground.MayOrMayNotMove || ground.LiquefiesWith is not { } zone)
                continue;
            if (!known.ContainsKey(zone))
                known[zone] = ZoneDraw.KeyOf(zone);
            keys[site] = known[zone];
        }
        return keys;
    }

    private void RequirePgaAndMagnitude(Motion[] typical)
    {
        List<string> lacking = [];
        if (grounds.Where((ground, site) => ground.NeedsPga && !Motion.IsKnown(PgaOf(typical[site]))).Any())
            lacking.Add("The shaking gives no PGA there: give `pga`, or shaking that has one.");
        if (earthquake.KnownMagnitude is null)
            lacking.Add("Nothing states the magnitude: give `magnitude`.");
        if (lacking.Count == 0)
            return;
        if (earthquake is { Magnitude: not null, Shaking: null, Pgv: null, RepairRate: null })
            lacking.Add("For a scenario, add `epicentre` or `fault`.");
        const string Need = "a zone's susceptibility needs a PGA and a magnitude, to give its liquefaction.";
        throw new InputException($"{Need} {string.Join(' ', lacking)}");
    }
}

using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>Peak ground velocity from a raster. It is the same in every realization.</summary>
internal sealed class RasterShaking(HazardRaster pgv) : Shaking
{
    public HazardRaster Pgv => pgv;

    public override string Description => pgv.Title;

    /// <summary>Gives a field that has no accelerations those of a raster. Where that has no value, they stay unknown.</summary>
    public static ShakingField WithPga(ShakingField field, HazardRaster? pga, Sites sites)
    {
        if (pga is null)
            return field;
        List<string> notes = [.. field.Notes];
        double[] values = pga.Smooth(pga.FindWithinReach(sites.Places, notes), notes);
        if (OwnersWithout(values, sites, _ => true) is [_, ..] owners)
            notes.Add(
                $"{pga.Title} has no value at {Numbers.Few(owners)}. A PGA that is needed there comes from `pga`."
            );
        Motion[] motions = [.. field.Typical.Select((motion, site) => motion with { Pga = values[site] })];
        return field with { Typical = motions, Notes = notes };
    }

    internal override ShakingField At(Sites sites, Coefficients coefficients)
    {
        var notes = new List<string>();
        var points = pgv.FindWithinReach(sites.Places, notes);
        bool IsOutside(int site) => sites.NeedsPgv(site) && !pgv.Raster.Frame.Covers(points[site]);
        double[] values = pgv.Smooth(points, notes);
        const string Remedy = "Give them a pgv_cm_s of their own in `pipes`";
        if (OwnersWithout(values, sites, IsOutside) is [_, ..] outside)
            throw pgv.Raster.Error(
                $"it does not reach all of {Numbers.Few(outside)}. {pgv.Beside(sites.Places)} {Remedy}, give `raster_reach`, or use a larger raster."
            );
        if (OwnersWithout(values, sites, sites.NeedsPgv) is [_, ..] onGaps)
        {
            throw pgv.Raster.Error(
                Invariant($"it has no data within {HazardRaster.CoastReach} cells of some of {Numbers.Few(onGaps)}. ")
                    + $"{Remedy}, or fill its gaps with gdal_fillnodata."
            );
        }
        return new ShakingField(Array.ConvertAll(values, value => new Motion(value, Motion.Unknown))) { Notes = notes };
    }

    private static List<string> OwnersWithout(double[] values, Sites sites, Func<int, bool> counts)
    {
        var empty = Enumerable.Range(0, values.Length).Where(site => !Raster.HasValue(values[site]) && counts(site));
        return [.. empty.Select(sites.OwnerOf).Distinct()];
    }
}

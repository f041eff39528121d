using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>
/// Shaking on a regular grid, bilinear between its points. With its uncertainty, each realization's shaking is
/// scattered.
/// </summary>
public sealed class ShakeMap : Shaking
{
    /// <summary>Of a natural logarithm. BSSA14's is about 0.65 with no recordings at all, so more than this is a wrong unit.</summary>
    private const double MaxSigma = 2;

    private readonly ShakeGrid grid;
    private readonly ShakeGrid? uncertainty;

    /// <summary>A grid given in code. Each table has rows from north to south, at least two, of points from west to east.</summary>
    /// <param name="northWest">The place of the first point.</param>
    /// <param name="southEast">The place of the last point.</param>
    /// <param name="pgv">Peak ground velocity in cm/s.</param>
    /// <param name="pga">Peak ground acceleration in g, for facilities.</param>
    /// <param name="sigma">The standard deviation of the natural logarithm of both motions.</param>
    /// <exception cref="InputException">The corners or the tables do not make a grid, or a value is out of range.</exception>
    public ShakeMap(
        GeoPoint northWest,
        GeoPoint southEast,
        double[][] pgv,
        double[][]? pga = null,
        double[][]? sigma = null
    )
    {
        ArgumentNullException.ThrowIfNull(pgv);
        GeoPoint.CheckOnEarth([northWest, southEast], "the grid's corner");
        var extent = Extent.Across(northWest.Lon, southEast.Lat, southEast.Lon, northWest.Lat);
        if (!extent.HasArea)
            throw new InputException("the grid's first corner must lie to the north-west of its second.");
        List<ShakeGrid.Layer> motions = [new ShakeGrid.Layer("PGV", "cm/s", pgv, Earthquake.MaxPgv)];
        if (pga is not null)
            motions.Add(new ShakeGrid.Layer("PGA", "g", pga, Earthquake.MaxPga));
        grid = ShakeGrid.Of(extent, motions);
        if (sigma is not null)
            uncertainty = ShakeGrid.Of(extent, [new ShakeGrid.Layer("STDPGV", "", sigma, MaxSigma)]);
    }

    private ShakeMap(ShakeGrid grid, ShakeGrid? uncertainty)
    {
        this.grid = grid;
        this.uncertainty = uncertainty;
    }

    /// <inheritdoc/>
    public override string Description
    {
        get
        {
            string source = grid.Path is null ? "a grid of shaking" : $"the ShakeMap {Path.GetFileName(grid.Path)}";
            string earthquake = grid.Event is null ? "" : $" ({grid.Event})";
            string scatter = uncertainty is null ? "" : ", with its uncertainty";
            return source + earthquake + scatter;
        }
    }

    internal override double? StatedMagnitude => grid.Magnitude;

    /// <summary>Reads a USGS ShakeMap of version 3.5 or 4, plain or zipped.</summary>
    /// <param name="gridPath">Its grid.xml, or the raster.zip of version 4.</param>
    /// <param name="uncertaintyPath">Its uncertainty.xml or raster.zip, if the shaking is to be scattered.</param>
    /// <exception cref="InputException">A file is not a whole grid.</exception>
    public static ShakeMap Read(string gridPath, string? uncertaintyPath = null)
    {
        ArgumentNullException.ThrowIfNull(gridPath);
        var grid = ShakeGridReader.Read(gridPath);
        return new ShakeMap(grid, uncertaintyPath is null ? null : ShakeGridReader.Read(uncertaintyPath));
    }

    internal override ShakingField At(Sites sites, Coefficients coefficients)
    {
        // Some grids of version 3.5 leave their units empty.
        var pgv = grid.FindColumn("PGV", ("cm/s", 1), ("cms", 1), ("", 1)) ?? throw grid.Error("it has no PGV column.");
        var pga = grid.FindColumn("PGA", ("%g", 0.01), ("pctg", 0.01), ("", 0.01), ("g", 1));
        var medians = Interpolate(grid, sites, pgv, pga);
        if (uncertainty is null)
            return new ShakingField(medians);
        return ShakingField.Scattered(
            medians,
            between: new Motion(0, 0),
            SigmasAt(sites, uncertainty),
            sites,
            coefficients
        );
    }

    /// <summary>Where the grid has only one of the two, it serves for both.</summary>
    private static Motion[] SigmasAt(Sites sites, ShakeGrid uncertainty)
    {
        var ofPgv = uncertainty.FindColumn("STDPGV");
        var ofPga = uncertainty.FindColumn("STDPGA");
        var either = ofPgv ?? ofPga ?? throw uncertainty.Error("it has no STDPGV or STDPGA column.");
        var sigmas = Interpolate(uncertainty, sites, either, ofPga ?? either);
        double widest = sigmas
            .Select(
                (sigma, site) =>
                    Math.Max(site < sites.FirstFacility ? sigma.Pgv : 0, sites.NeedsPga(site) ? sigma.Pga : 0)
            )
            .DefaultIfEmpty()
            .Max();
        if (widest > MaxSigma)
        {
            throw uncertainty.Error(
                Invariant($"its STDPGV or STDPGA reaches {widest:G3} under the model, and the limit is {MaxSigma}. ")
                    + "It must be the standard deviation of the motion's natural logarithm. Check its unit."
            );
        }
        return sigmas;
    }

    private static Motion[] Interpolate(ShakeGrid grid, Sites sites, ShakeGrid.Column pgv, ShakeGrid.Column? pga)
    {
        double[] velocities = grid.At(sites.Places, pgv);
        double[]? accelerations = pga is { } column ? grid.At(sites.Places, column) : null;
        return [.. velocities.Select((velocity, site) => new Motion(velocity, accelerations?[site] ?? Motion.Unknown))];
    }
}

using EpaSharp.Studies.Geography;

namespace EpaSharp.Studies.Hazard;

/// <summary>A USGS ShakeMap, and perhaps its uncertainty, which then scatters each realization's shaking.</summary>
internal sealed class ShakeMap(ShakeGrid grid, ShakeGrid? uncertainty) : Shaking
{
    public override string Description =>
        $"the ShakeMap {Path.GetFileName(grid.Path)}{(grid.Event is null ? "" : $" ({grid.Event})")}{(uncertainty is null ? "" : ", with its uncertainty")}";

    public override ShakingField At(GeoPoint[] sites, Ground[] ground, Coefficients coefficients)
    {
        // Some grids of version 3.5 leave their units empty.
        var velocity = grid.Column("PGV", ("cm/s", 1), ("cms", 1), ("", 1)) ?? throw grid.Error("it has no PGV column.");
        var medians = Zip(grid.At(sites, velocity), grid.At(sites, grid.Column("PGA", ("%g", 0.01), ("pctg", 0.01), ("", 0.01), ("g", 1))));
        if (uncertainty is null)
            return new(medians);
        var (ofPgv, ofPga) = (uncertainty.Column("STDPGV"), uncertainty.Column("STDPGA"));
        if ((ofPgv ?? ofPga) is null)
            throw uncertainty.Error("it has no STDPGV or STDPGA column.");
        return ShakingField.Scattered(
            medians,
            new(0, 0),
            Zip(uncertainty.At(sites, ofPgv ?? ofPga), uncertainty.At(sites, ofPga ?? ofPgv)),
            sites,
            coefficients
        );
    }

    private static Motion[] Zip(double[] pgv, double[] pga) =>
        [.. pgv.Zip(pga, (velocity, acceleration) => new Motion(velocity, acceleration))];
}

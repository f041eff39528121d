using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Rasters;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;

namespace EpaSharp.Files.Earthquakes;

/// <summary>Adds to an earthquake the rasters that a study's settings name.</summary>
internal sealed class RasterInput(SettingValues given, InputFiles files, JobLog log)
{
    /// <summary>How ShakeMap 4 names its grids of logarithms.</summary>
    private static readonly string[] OfLogarithms = ["pgv_mean", "pga_mean"];

    public Earthquake AddTo(Earthquake earthquake)
    {
        var system = earthquake.Projection;
        var pgv = Read(RasterKeys.Pgv, RasterQuantity.Pgv, Dimension.GroundVelocity, system);
        var pga = Read(RasterKeys.Pga, RasterQuantity.Pga, Dimension.Acceleration, system);
        var pgd = Read(RasterKeys.Pgd, RasterQuantity.Pgd, Dimension.Centimetres, system);
        var vs30 = Read(RasterKeys.Vs30, RasterQuantity.Vs30, Dimension.Velocity, system);
        // Those that can do nothing are left out, and IdleKeys says why.
        return earthquake with
        {
            Shaking = pgv is null ? earthquake.Shaking : new RasterShaking(pgv),
            Rasters = new HazardRasters(
                Pga: earthquake.Shaking is null ? pga : null,
                Pgd: pgd,
                Vs30: earthquake.Shaking is Rupture ? vs30 : null
            ),
        };
    }

    private HazardRaster? Read(Setting setting, RasterQuantity quantity, Dimension dimension, Projection? ofModel)
    {
        if (RasterName.Of(given, setting) is not { } name)
            return null;
        var raster = new RasterSource(name, setting.Name, files) { BandName = quantity.Name }.Open();
        bool isUnitStated = RasterUnit.Apply(given, setting, raster, dimension, log);
        if (!isUnitStated && OfLogarithms.Contains(Path.GetFileNameWithoutExtension(name.Path)))
        {
            throw raster.Error(
                $"ShakeMap gives this name to a grid of logarithms. Give its whole zip file to {StudyKeys.ShakeMap}, "
                    + $"or a unit after its name: FILE:ln-{quantity.Unit}, or else FILE:{quantity.Unit}."
            );
        }
        foreach (string warning in raster.Projection?.Warnings ?? [])
            log.Warn($"{name.Path}: {warning}");
        raster.Projection ??= Assume(raster, name, ofModel);
        return new HazardRaster(raster, quantity, isUnitStated) { ReachKm = given.Number(RasterKeys.Reach) ?? 0 };
    }

    /// <summary>Null only if the model has no system either, which the study refuses.</summary>
    private Projection? Assume(Raster raster, RasterName name, Projection? ofModel)
    {
        if (ofModel is null)
            return null;
        bool isInDegrees = raster.Frame.MayBeInDegrees && !ofModel.IsDegrees;
        if (ofModel.IsDegrees && !raster.Frame.MayBeInDegrees)
            throw raster.Error(
                "it states no coordinate system, and is not in degrees as the model is. Put a .prj file beside it."
            );
        string taken = isInDegrees ? "longitude and latitude on WGS 84" : $"the model's, {ofModel.Name}";
        log.Warn(
            $"{name.Path} states no coordinate system, so it is taken to be in {taken}. If it is not, put a .prj file beside it."
        );
        return isInDegrees ? Projection.Wgs84 : ofModel;
    }
}

using EpaSharp.Model;
using NetTopologySuite.Geometries;

namespace EpaSharp.Studies.Geography;

/// <summary>Levels in a raster, bilinear between the centres of its cells and carried on to its edges.</summary>
internal sealed class TerrainRaster(Raster raster) : Terrain
{
    public override Envelope Extent => raster.Frame.Envelope;

    public override Projection? Projection => raster.Projection;

    /// <summary>Cells of a few centimetres are made by drones, but over more than a few hundred metres.</summary>
    public override bool LooksLikeDegrees => raster.Frame.MayBeInDegrees && raster.Frame.CellSize < 0.1;

    /// <summary>Beside a cell with no data, as on a shore, the other cells share its weight. In such a cell there is no level.</summary>
    public override double[] LevelsAt(MapPoint[] places, Projection? system)
    {
        bool isInOwnSystem = system is null || Projection is null || system.IsSameAs(Projection);
        CellPoint Find(MapPoint place) => isInOwnSystem ? raster.Frame.Find(place) : raster.Find(system!.Locate(place));
        static double LevelOf(Surroundings around)
        {
            double level = around.Extended();
            return Raster.HasValue(level) || !Raster.HasValue(around.OwnValue) ? level : around.Weighted();
        }
        return Array.ConvertAll(raster.Around(Array.ConvertAll(places, Find)), LevelOf);
    }
}

using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Studies.Survey;

/// <summary>The level of the ground in metres. Its coordinates are metres too, unless <see cref="SurveySettings.Crs"/> names their system.</summary>
public sealed class GroundSurface
{
    private const string NoFile = "terrain";

    internal GroundSurface(Terrain terrain) => Terrain = terrain;

    internal Terrain Terrain { get; }

    /// <summary>From the text of an ESRI ASCII grid, which is read bilinearly.</summary>
    /// <exception cref="InputException">It is not such a grid.</exception>
    public static GroundSurface FromEsriGrid(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new GroundSurface(new TerrainRaster(AsciiGrid.Parse(text, NoFile)));
    }

    /// <summary>From scattered points, which are joined into triangles.</summary>
    /// <exception cref="InputException">They cannot be joined.</exception>
    public static GroundSurface FromPoints(IEnumerable<(double X, double Y, double Z)> points)
    {
        ArgumentNullException.ThrowIfNull(points);
        var all = points.ToList();
        if (all.Exists(point => !double.IsFinite(point.X + point.Y + point.Z)))
            throw new InputException("a point of the terrain has a coordinate that is not a number.");
        return new GroundSurface(new TerrainPoints(all, NoFile));
    }
}

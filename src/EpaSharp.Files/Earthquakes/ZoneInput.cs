using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using EpaSharp.Text;
using NetTopologySuite.Geometries;
using Dimension = EpaSharp.Files.Definitions.Dimension;

namespace EpaSharp.Files.Earthquakes;

/// <summary>Turns the polygons of a layer into zones of ground, and its lines into surface faults.</summary>
internal sealed class ZoneInput
{
    /// <summary>A layer is read whole up to this many zones. After them, what lies far from the model is passed over.</summary>
    private const int ZonesAlwaysKept = 1000;

    private static readonly string[] NumbersOfPolygon = ["pgd_cm", "liquefaction", "groundwater_m", "vs30_m_s"];
    private static readonly string[] OfPolygon = [.. NumbersOfPolygon, "susceptibility", "ground"];
    private static readonly string[] OfLine = ["offset_cm", "break_probability"];

    private readonly TableFile file;
    private readonly Table table;
    private readonly List<Zone> zones = [];
    private readonly HashSet<string> names = [];
    private readonly SkippedFeatures skipped = new();
    private readonly Dictionary<string, Susceptibility?> classes = [];

    /// <summary>One wrong unit or unknown word would otherwise be reported for every feature.</summary>
    private readonly HashSet<string> reported = [];

    /// <summary>Whether a pipe may name a polygon, and so take the ground of one that lies anywhere.</summary>
    private readonly bool keepsNames;

    private ZoneInput(TableFile file, bool keepsNames)
    {
        this.file = file;
        this.keepsNames = keepsNames;
        table = file.Read([], [.. OfPolygon, .. OfLine, "name"]);
    }

    private static string Help =>
        $"A polygon takes {string.Join(", ", OfPolygon)}, and a line takes {string.Join(", ", OfLine)}.";

    public static List<Zone> Read(SettingValues given, InputFiles files)
    {
        var zones = new List<Zone>();
        foreach (string path in given.All(StudyKeys.Zones).Select(SettingValues.PathOf))
        {
            var layer = files.Layer(StudyKeys.Zones.Name, path);
            zones.AddRange(new ZoneInput(layer, keepsNames: given.Has(StudyKeys.Pipes)).ReadAll());
        }
        return zones;
    }

    /// <summary>A row's shape, under the number and the name by which messages know it.</summary>
    public static MapFeature FeatureOf(Table.Row row, Geometry shape, string? name) =>
        new(
            shape,
            name is null ? Invariant($"feature {row.Line}") : Invariant($"feature {row.Line} ({name})"),
            row.Origin.File
        );

    private List<Zone> ReadAll()
    {
        if (!OfPolygon.Concat(OfLine).Any(table.Has))
        {
            string own = file.Layer!.Columns is [_, ..] columns ? $" Its columns are {Numbers.Few(columns, 40)}." : "";
            throw new InputException(
                $"the layer has none of the columns of a zone, so it would do nothing. {Help}{own} "
                    + $"Give {FieldMapping.Setting} NAME=COLUMN for those that you mean.",
                file.Name
            );
        }
        foreach (var row in table.Rows.Where(IsNeeded))
            Add(row);
        table.Finish();
        if (zones.Count == 0)
            throw new InputException($"the layer gives no zone{skipped.Reasons}. {Help}", file.Name);
        skipped.Report(table);
        return zones;
    }

    private bool IsNeeded(Table.Row row) =>
        zones.Count < ZonesAlwaysKept
        || (keepsNames && row.Text("name") is { } name && !names.Contains(name))
        || !row.Feature!.IsFarFromModel;

    private void Add(Table.Row row)
    {
        if (row.Shape is not { } shape)
        {
            skipped.Add(row, SkippedFeatures.NoShape);
            return;
        }
        if (shape is IPuntal)
        {
            skipped.Add(row, "a point for a shape, where a zone is a polygon, or a line for a fault");
            return;
        }
        bool isPolygon = shape is IPolygonal;
        table.RefuseSlipsIn(row, isPolygon ? NumbersOfPolygon : OfLine);
        bool HasValue(string column) => row.Text(column) is not null;
        if (!Array.Exists(isPolygon ? OfPolygon : OfLine, HasValue))
        {
            skipped.Add(
                row,
                isPolygon ? "none of the values that a polygon takes" : "none of the values that a line takes"
            );
            return;
        }
        if (Array.Find(isPolygon ? OfLine : OfPolygon, HasValue) is { } idle && reported.Add($"idle {idle}"))
            table.Warn(row.Line, $"its {idle} is not used, here or in others of its shape. {Help}");
        string? name = row.Text("name");
        var feature = FeatureOf(row, shape, name);
        zones.Add(isPolygon ? PolygonOf(row, feature, name) : FaultOf(row, feature));
        if (keepsNames && isPolygon && name is not null)
            names.Add(name);
    }

    private GroundZone PolygonOf(Table.Row row, MapFeature feature, string? name) =>
        new(feature)
        {
            Name = name,
            Pgd = Number(row, "pgd_cm", Dimension.Centimetres, 0, GroundZone.MaxPgd),
            LiquefactionProbability = Number(row, "liquefaction", Dimension.Share, 0, 1),
            Susceptibility = ClassOf(row),
            GroundwaterDepth = Number(row, "groundwater_m", Dimension.Metres, 0, GroundZone.MaxGroundwaterDepth),
            Vs30 = Number(row, "vs30_m_s", Dimension.Velocity, GroundZone.MinVs30, GroundZone.MaxVs30),
            Landform = LandformOf(row),
        };

    private SurfaceFault FaultOf(Table.Row row, MapFeature feature) =>
        new(feature)
        {
            Offset = Number(row, "offset_cm", Dimension.Centimetres, 0, GroundZone.MaxPgd),
            BreakProbability = Number(row, "break_probability", Dimension.Share, 0, 1),
        };

    /// <summary>True and false count as 1 and 0.</summary>
    private double? Number(Table.Row row, string column, Dimension dimension, double min, double max)
    {
        if (row.Text(column) is not { } text || reported.Contains(column))
            return null;
        double? number = bool.TryParse(text, out bool isTrue)
            ? Convert.ToDouble(isTrue)
            : row.Number(column, dimension);
        if (number >= min && number <= max)
            return number;
        reported.Add(column);
        row.Error(Invariant($"its {column} is \"{text}\", and must be a number from {min} to {max}. Check its unit."));
        return null;
    }

    private Susceptibility? ClassOf(Table.Row row)
    {
        if (row.Text("susceptibility") is not { } text)
            return null;
        if (classes.TryGetValue(text, out var known))
            return known;
        classes[text] = SusceptibilityNames.Find(text);
        if (classes[text] is null)
            row.Error(SusceptibilityNames.WhyNoClass(text));
        return classes[text];
    }

    private Landform? LandformOf(Table.Row row)
    {
        if (row.Text("ground") is not { } text)
            return null;
        int index = Array.FindIndex(Landforms.Names, name => TableFile.Key(name) == TableFile.Key(text));
        if (index >= 0)
            return (Landform)index;
        if (reported.Add($"ground {text}"))
            row.Error($"its ground is \"{text}\", which is not one of {string.Join(", ", Landforms.Names)}.");
        return null;
    }
}

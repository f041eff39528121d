using System.Text.Json;
using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Files.Maps;

/// <summary>Writes a layer of results as a GeoJSON file.</summary>
internal static class GeoJson
{
    /// <summary>Without this, a GIS takes the coordinates for degrees.</summary>
    private const string UnknownSystem = "LOCAL_CS[\"Model coordinates\",UNIT[\"unknown\",1]]";

    private const int MaxBytesBuffered = 1 << 16;

    public static void Write(string path, ResultLayer layer)
    {
        using var file = new PendingFile(path);
        using (var json = new Utf8JsonWriter(file.Stream, new JsonWriterOptions { SkipValidation = true }))
        {
            json.WriteStartObject();
            json.WriteString("type", "FeatureCollection");
            if (!layer.IsInDegrees)
            {
                json.WriteStartObject("crs");
                json.WriteString("type", "name");
                json.WriteStartObject("properties");
                json.WriteString("name", UnknownSystem);
                json.WriteEndObject();
                json.WriteEndObject();
            }
            json.WriteStartArray("features");
            foreach (var (index, points) in layer.Shapes.Index())
            {
                json.WriteStartObject();
                json.WriteString("type", "Feature");
                WriteGeometry(json, points);
                json.WriteStartObject("properties");
                foreach (var property in layer.Properties)
                    WriteProperty(json, property, index);
                json.WriteEndObject();
                json.WriteEndObject();
                if (json.BytesPending > MaxBytesBuffered)
                    json.Flush();
            }
            json.WriteEndArray();
            json.WriteEndObject();
        }
        file.Commit();
    }

    private static void WriteProperty(Utf8JsonWriter json, Property property, int index)
    {
        json.WritePropertyName(property.Name);
        if (property.NumberAt(index) is not { } value)
        {
            json.WriteStringValue(property.Texts?[index]);
            return;
        }
        // A GIS takes a column of whole numbers for integers, so they get a decimal point.
        if (double.IsInteger(value))
            json.WriteRawValue(value.ToString("F1", CultureInfo.InvariantCulture), skipInputValidation: true);
        else
            json.WriteNumberValue(value);
    }

    private static void WriteGeometry(Utf8JsonWriter json, MapPoint[]? points)
    {
        if (points is null)
        {
            json.WriteNull("geometry");
            return;
        }
        json.WriteStartObject("geometry");
        json.WriteString("type", points.Length == 1 ? "Point" : "LineString");
        json.WritePropertyName("coordinates");
        if (points.Length > 1)
            json.WriteStartArray();
        foreach (var point in points)
        {
            json.WriteStartArray();
            json.WriteNumberValue(point.X);
            json.WriteNumberValue(point.Y);
            json.WriteEndArray();
        }
        if (points.Length > 1)
            json.WriteEndArray();
        json.WriteEndObject();
    }
}

using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using EpaSharp.Text;

namespace EpaSharp.Files.Pages;

/// <summary>All that the page's script draws. A <see cref="PageView"/> has no network, and takes the main page's.</summary>
internal sealed record PageData(
    string Title,
    List<Control> Controls,
    List<Layer> Layers,
    List<Landmark> Landmarks,
    Drawing? Network,
    List<DrawnOverlay> Overlays,
    List<Chart> Charts
)
{
    /// <summary>Whether the map's scale is in feet and miles.</summary>
    public bool IsUsCustomary { get; init; }

    public DamageMarks? Marks { get; init; }

    /// <summary>As gzipped JSON in base 64.</summary>
    public string Pack()
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, new ZLibCompressionOptions { CompressionLevel = 3 }))
            JsonSerializer.Serialize(zip, this, PageJson.Default.PageData);
        return Convert.ToBase64String(packed.ToArray());
    }
}

/// <summary>Has the serializer generated with the build, since making it by reflection would slow the end of every study.</summary>
[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    Converters = [typeof(RoundedNumbers), typeof(MarkNames), typeof(LookNames)]
)]
[JsonSerializable(typeof(PageData))]
internal sealed partial class PageJson : JsonSerializerContext
{
    private sealed class MarkNames() : JsonStringEnumConverter<Mark>(JsonNamingPolicy.CamelCase);

    private sealed class LookNames() : JsonStringEnumConverter<OverlayLook>(JsonNamingPolicy.CamelCase);

    /// <summary>JSON has no NaN or infinity, so they become null.</summary>
    private sealed class RoundedNumbers : JsonConverter<double>
    {
        /// <summary>More than the eye can tell, and few enough to pack well.</summary>
        private const int Digits = 5;

        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
                writer.WriteNumberValue(Numbers.RoundToDigits(value, Digits));
            else
                writer.WriteNullValue();
        }
    }
}

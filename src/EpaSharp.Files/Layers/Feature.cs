using NetTopologySuite.Geometries;

namespace EpaSharp.Files.Layers;

/// <summary>A row of a layer. Its shape is decoded, placed and mended only if it is asked for.</summary>
/// <param name="layer">That holds it.</param>
/// <param name="number">What messages call it.</param>
/// <param name="cells">Its values as text, empty where they are null.</param>
/// <param name="decode">Gives its shape as the file has it, or null.</param>
internal sealed class Feature(Layer layer, int number, string[] cells, Func<Geometry?> decode)
{
    private bool isDecoded;
    private bool isPlaced;

    public int Number => number;

    public string[] Cells => cells;

    /// <summary>A valid shape in longitude and latitude, of points, lines or polygons alone. Null if it has none.</summary>
    public Geometry? Shape
    {
        get
        {
            if (!isPlaced && Stored is { } stored)
                field = layer.Place(stored, number);
            isPlaced = true;
            return field;
        }
    }

    /// <summary>In the layer's own coordinates, and perhaps not valid. Null if it has none.</summary>
    public Geometry? Stored
    {
        get
        {
            if (!isDecoded)
                field = Decode();
            isDecoded = true;
            return field;
        }
    }

    /// <summary>True only if it surely misses the model. This is far quicker than <see cref="Shape"/>.</summary>
    public bool IsFarFromModel => Stored is { } stored && layer.IsFarFromModel(stored.EnvelopeInternal);

    private Geometry? Decode()
    {
        try
        {
            return decode() is { IsEmpty: false } shape ? shape : null;
        }
        catch (Exception error) when (LayerFile.IsOfDamage(error))
        {
            throw layer.Error(number, $"its shape cannot be read: {error.Message}");
        }
    }
}

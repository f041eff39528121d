namespace EpaSharp.Studies.Geography;

/// <summary>A district whose service is reported on its own.</summary>
public sealed class ServiceArea
{
    /// <summary>An area within an outline.</summary>
    /// <param name="name">Areas of one name are reported together.</param>
    /// <param name="outline">At least three corners. It need not return to the first.</param>
    /// <exception cref="Text.InputException">The outline crosses itself, or is not on Earth.</exception>
    public ServiceArea(string name, IEnumerable<GeoPoint> outline)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Name = name;
        Feature = MapFeature.Polygon(outline);
    }

    internal ServiceArea(string name, MapFeature feature)
    {
        Name = name;
        Feature = feature;
    }

    /// <summary>As the results call it.</summary>
    public string Name { get; }

    internal MapFeature Feature { get; }
}

namespace EpaSharp.Studies.Geography;

/// <summary>A box of longitudes and latitudes. One that lies across the 180th meridian runs on past it, so its east is never less than its west.</summary>
internal readonly record struct Extent(double West, double South, double East, double North)
{
    public static Extent World => new(-180, -90, 180, 90);

    public bool HasArea => East > West && North > South;

    private double MiddleLongitude => (West + East) / 2;

    /// <summary>Points on both sides of the 180th meridian give the narrow box across it.</summary>
    public static Extent Of(IReadOnlyCollection<GeoPoint> points)
    {
        var plain = new Extent(
            points.Min(p => p.Lon),
            points.Min(p => p.Lat),
            points.Max(p => p.Lon),
            points.Max(p => p.Lat)
        );
        if (plain.East - plain.West <= 180)
            return plain;
        double west = points.Min(point => point.Near(plain.East).Lon);
        double east = points.Max(point => point.Near(plain.East).Lon);
        return east - west < 180 && east <= 360 ? plain with { West = west, East = east } : plain;
    }

    /// <summary>One whose east is less than its west lies across the 180th meridian.</summary>
    public static Extent Across(double west, double south, double east, double north) =>
        new(west, south, east < west ? east + 360 : east, north);

    public bool Meets(Extent other)
    {
        double turn = 360 * Math.Round((MiddleLongitude - other.MiddleLongitude) / 360);
        return West <= other.East + turn && other.West + turn <= East && South <= other.North && other.South <= North;
    }

    /// <summary>How far outside it a point lies, in longitude or in latitude, whichever is more; 0 for a point within.</summary>
    public double DegreesTo(GeoPoint point)
    {
        double longitude = point.Near(MiddleLongitude).Lon;
        double across = Math.Max(West - longitude, longitude - East);
        double along = Math.Max(South - point.Lat, point.Lat - North);
        return Math.Max(0, Math.Max(across, along));
    }

    /// <summary>The end of a message about a model that lies off a hazard.</summary>
    public string Beside(Extent model)
    {
        var swapped = new Extent(model.South, model.West, model.North, model.East);
        string advice = Meets(swapped)
            ? "Longitude and latitude look swapped."
            : "Check the coordinate system (`crs`).";
        return $"It covers {this}; the model covers {model}. {advice}";
    }

    public override string ToString() =>
        Invariant($"longitude {West:0.####} to {East:0.####} and latitude {South:0.####} to {North:0.####}");
}

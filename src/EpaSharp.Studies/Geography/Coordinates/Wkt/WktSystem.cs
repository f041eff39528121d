namespace EpaSharp.Studies.Geography;

/// <summary>Reads the horizontal system out of WKT 1, in GDAL's or Esri's dialect, or WKT 2 (ISO 19162).</summary>
internal static class WktSystem
{
    private const double DegreesPerRadian = 180 / Math.PI;

    /// <exception cref="UnusableSystemException">It has no horizontal system, or one that is not understood.</exception>
    public static SystemDefinition Read(List<WktNode> nodes)
    {
        var horizontal = nodes.FindAll(node => !IsVertical(node));
        if (horizontal.Count > 1)
            throw new UnusableSystemException("the text holds more than one system.");
        return Read(horizontal.FirstOrDefault() ?? nodes[0], binding: null);
    }

    /// <summary>In metres or radians; null if the node states none.</summary>
    public static double? UnitOf(WktNode node)
    {
        if (node.Child("UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT") is not { } unit)
            return null;
        double size = unit.LastNumber(1);
        return size > 0 ? size : throw new UnusableSystemException($"its unit \"{unit.Name}\" has no size.");
    }

    /// <summary>The size of an angular unit. Texts round π / 180, often to few digits, and a degree should stay exactly one.</summary>
    public static double InDegrees(double radians)
    {
        const double grad = 0.9;
        const double rounding = 1e-5;
        double degrees = radians * DegreesPerRadian;
        if (Math.Abs(degrees - 1) < rounding)
            return 1;
        return Math.Abs(degrees - grad) < rounding ? grad : degrees;
    }

    private static bool IsVertical(WktNode node) => node.Keyword is "VERTCS" or "VERT_CS" or "VERTCRS" or "VERTICALCRS";

    /// <param name="node">A system of any kind.</param>
    /// <param name="binding">The BOUNDCRS that holds it, if any.</param>
    private static SystemDefinition Read(WktNode node, WktNode? binding) =>
        node.Keyword switch
        {
            "PROJCS" or "PROJCRS" or "PROJECTEDCRS" => ReadProjected(node, binding),
            "GEOGCS" or "GEOGCRS" or "GEOGRAPHICCRS" or "GEODCRS" or "GEODETICCRS" => ReadGeographic(node, binding),
            "COMPD_CS" or "COMPOUNDCRS" or "HVCOORDSYS" or "COORDINATEMETADATA" => Read(FirstPart(node), binding),
            "BOUNDCRS" => Read(FirstPart(node.Required("SOURCECRS")), binding: node),
            "LOCAL_CS" or "ENGCRS" or "ENGINEERINGCRS" => throw new UnusableSystemException(
                "it is a local grid, with no tie to the Earth."
            ),
            _ when IsVertical(node) => throw new UnusableSystemException("it is a system of heights alone."),
            _ => throw new UnusableSystemException($"{node.Keyword} is neither a projected nor a geographic system."),
        };

    private static WktNode FirstPart(WktNode node) =>
        node.Children.Find(child => !IsVertical(child))
        ?? throw new UnusableSystemException($"its {node.Keyword} has no horizontal system.");

    private static SystemDefinition ReadGeographic(WktNode node, WktNode? binding)
    {
        if (node.Child("CS") is { } kind && !kind.Name.Equals("ellipsoidal", StringComparison.OrdinalIgnoreCase))
            throw new UnusableSystemException("it is geocentric, and a map needs a projected or a geographic system.");
        if (node.Child("DERIVINGCONVERSION", "EXTENSION") is { } addition)
            throw new UnusableSystemException($"its {addition.Keyword} is not understood.");
        double unit = InDegrees(CoordinateUnit(node));
        var datum = WktDatum.Read(node, unit, binding);
        return Identified(
            new SystemDefinition(node.Name, datum.Datum, unit, Conversion: null) { Axes = AxesOf(node) },
            node,
            datum
        );
    }

    private static SystemDefinition ReadProjected(WktNode node, WktNode? binding)
    {
        var geographic = node.Required("GEOGCS", "BASEGEOGCRS", "BASEGEODCRS");
        double angleUnit = UnitOf(geographic) is { } radians ? InDegrees(radians) : 1;
        double unit = CoordinateUnit(node);
        var datum = WktDatum.Read(geographic, angleUnit, binding);
        var conversion = WktConversion.Read(node, datum.Datum.Ellipsoid, angleUnit, unit);
        if (conversion.IsWebMercator)
            datum = WktDatum.Wgs84;
        var system = new SystemDefinition(node.Name, datum.Datum, unit, conversion.Conversion)
        {
            Axes = conversion.Axes ?? AxesOf(node),
        };
        return Identified(system, node, datum);
    }

    private static double CoordinateUnit(WktNode node)
    {
        double[] ofAxes = [.. HorizontalAxes(node).Select(UnitOf).OfType<double>().Distinct()];
        if (ofAxes.Length > 1)
            throw new UnusableSystemException("its two axes have different units.");
        return ofAxes.Length == 1
            ? ofAxes[0]
            : UnitOf(node) ?? throw new UnusableSystemException($"its {node.Keyword} has no UNIT.");
    }

    private static List<WktNode> HorizontalAxes(WktNode node) => [.. node.All("AXIS").Take(2)];

    private static AxisDirections AxesOf(WktNode node) =>
        HorizontalAxes(node) switch
        {
            [] => AxisDirections.EastNorth,
            // Old versions of GDAL wrote this for polar grids.
            [{ Values: [_, "UNKNOWN"] }, { Values: [_, "UNKNOWN"] }] => AxisDirections.EastNorth,
            [{ Values: [_, var first] }, { Values: [_, var second] }] => SystemDefinition.AxesOf(first, second),
            _ => AxisDirections.Other,
        };

    /// <summary>
    /// Adds the code, the area of use and the shifts for that area, if the table has a system of this code or name that is truly the same.
    /// The text's own parameters always hold, since people edit them and leave the name.
    /// </summary>
    private static SystemDefinition Identified(SystemDefinition system, WktNode node, WktDatum datum)
    {
        var grid = new MapGrid(system);
        if (system.Conversion is null)
        {
            foreach (var namesake in SystemTable.Named(node.Name))
                SystemTable.CheckConfirmed(namesake);
        }
        var byCode = node.Code is { } code ? SystemTable.Find(code) : null;
        foreach (var listed in SystemTable.Named(node.Name).Prepend(byCode).OfType<SystemDefinition>())
        {
            if (
                listed.Axes == AxisDirections.SouthWest
                && system.Axes != listed.Axes
                && system.Conversion?.Method == "Cassini"
            )
                throw new UnusableSystemException(
                    "the system of that name counts south and west, and this text does not say so."
                );
            if (datum.CanBe(listed.Datum) && IsSameGrid(grid, system, listed))
            {
                var shift = datum.StatesShift ? datum.Datum.Shift : listed.Datum.Shift;
                return system with
                {
                    Code = listed.Code,
                    AreaOfUse = listed.AreaOfUse,
                    Datum = system.Datum with { Key = listed.Datum.Key, Shift = shift },
                };
            }
        }
        if ((node.Child("USAGE") ?? node).Child("BBOX") is not { } box)
            return system;
        return system with { AreaOfUse = Extent.Across(box.Number(1), box.Number(0), box.Number(3), box.Number(2)) };
    }

    private static bool IsSameGrid(MapGrid grid, SystemDefinition system, SystemDefinition listed)
    {
        try
        {
            return grid.AgreesWith(new MapGrid(listed));
        }
        catch (UnusableSystemException) when (!HasSameOrigin(system.Conversion, listed.Conversion))
        {
            // With the same origin it is that unusable system, which WKT 1 has written under the name of a similar method.
            return false;
        }
    }

    private static bool HasSameOrigin(Conversion? one, Conversion? other)
    {
        if (one is null || other is null)
            return false;
        GridParameter[] origin =
        [
            GridParameter.OriginLongitude,
            GridParameter.FalseEasting,
            GridParameter.FalseNorthing,
        ];
        return origin.All(each =>
            Math.Abs(one.Parameters.GetValueOrDefault(each) - other.Parameters.GetValueOrDefault(each)) < 1e-3
        );
    }
}

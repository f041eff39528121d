namespace EpaSharp.Studies.Geography;

/// <summary>The projection of a projected system's WKT.</summary>
/// <param name="Conversion">In degrees and metres.</param>
/// <param name="Axes">Null unless the method or its parameters turn the axes.</param>
/// <param name="IsWebMercator">Whether it is one of the old ways to write that system, whose datum is WGS 84 whatever they say.</param>
internal sealed record WktConversion(Conversion Conversion, AxisDirections? Axes, bool IsWebMercator)
{
    private static readonly Ellipsoid WebSphere = new(Ellipsoid.Wgs84.SemiMajorAxis, inverseFlattening: 0);

    /// <param name="system">A PROJCS or a PROJCRS.</param>
    /// <param name="ellipsoid">Its datum's.</param>
    /// <param name="angleUnit">In degrees, for angles that state none.</param>
    /// <param name="lengthUnit">In metres, likewise.</param>
    public static WktConversion Read(WktNode system, Ellipsoid ellipsoid, double angleUnit, double lengthUnit)
    {
        var holder = system.Child("CONVERSION") ?? system;
        string method = holder.Required("PROJECTION", "METHOD").Name;
        string plainMethod = SystemDefinition.Plain(method);
        bool isWebMercator =
            plainMethod is "mercator" or "mercator1sp" or "mercator2sp" && IsOnWebSphere(system, ellipsoid);
        if (!isWebMercator && system.Child("EXTENSION") is not null)
            throw new UnusableSystemException("its EXTENSION changes the projection in a way that is not understood.");

        var parameters = new Dictionary<GridParameter, double>();
        string? unknown = null;
        foreach (var node in holder.All("PARAMETER"))
        {
            if (Conversion.ParameterNamed(node.Name) is not { } parameter)
            {
                if (!RepeatsAnAxis(node, isWebMercator ? WebSphere : ellipsoid))
                    unknown ??= node.Name;
                continue;
            }
            double value = node.LastNumber(1) * UnitOf(node, parameter, angleUnit, lengthUnit);
            if (!parameters.TryAdd(parameter, value) && parameters[parameter] != value)
                throw new UnusableSystemException(
                    $"its parameter \"{node.Name}\" is given twice, with different values."
                );
        }
        var axes = plainMethod switch
        {
            "transversemercatorsouthorientated" when system.Child("AXIS") is null => AxisDirections.WestSouth,
            "krovak" => TakeKrovakAxes(parameters, angleUnit),
            _ => null,
        };
        var conversion = new Conversion(isWebMercator ? ProjectionMethods.WebMercator : method, parameters)
        {
            UnknownParameter = unknown,
        };
        return new WktConversion(conversion, axes, isWebMercator);
    }

    private static double UnitOf(WktNode node, GridParameter parameter, double angleUnit, double lengthUnit)
    {
        double? own = WktSystem.UnitOf(node);
        if (Conversion.IsAngle(parameter))
            return own is { } radians ? WktSystem.InDegrees(radians) : angleUnit;
        return own ?? (Conversion.IsLength(parameter) ? lengthUnit : 1);
    }

    /// <summary>WKT 1 has no name for Web Mercator, so programs write a plain Mercator and hint at the sphere in one of these ways.</summary>
    private static bool IsOnWebSphere(WktNode system, Ellipsoid ellipsoid)
    {
        if (ellipsoid.SemiMajorAxis != WebSphere.SemiMajorAxis)
            return false;
        string extension = system.Child("EXTENSION")?.Values.LastOrDefault() ?? "";
        return ellipsoid.IsSphere
            || system.Code is "3857" or "3785" or "900913"
            || SystemDefinition.Plain(system.Name).Contains("pseudomercator", StringComparison.Ordinal)
            || (
                extension.Contains("+proj=merc", StringComparison.Ordinal)
                && extension.Contains("+b=6378137", StringComparison.Ordinal)
            )
            || system
                .All("PARAMETER")
                .Exists(node => SystemDefinition.Plain(node.Name) == "semiminor" && RepeatsAnAxis(node, WebSphere));
    }

    /// <summary>GeoTools lists the ellipsoid's axes among the parameters.</summary>
    private static bool RepeatsAnAxis(WktNode node, Ellipsoid ellipsoid) =>
        SystemDefinition.Plain(node.Name) switch
        {
            "semimajor" => Math.Abs(node.Number(1) - ellipsoid.SemiMajorAxis) < 1,
            "semiminor" => Math.Abs(node.Number(1) - ellipsoid.SemiMinorAxis) < 1,
            _ => false,
        };

    /// <summary>Esri turns the axes by three parameters, which are taken out here.</summary>
    private static AxisDirections? TakeKrovakAxes(Dictionary<GridParameter, double> parameters, double angleUnit)
    {
        if (!parameters.Remove(GridParameter.XScale, out double xScale))
            return null;
        parameters.Remove(GridParameter.GridAngle, out double rotation);
        return (xScale, rotation / angleUnit) switch
        {
            (1, 0) => AxisDirections.SouthWest,
            (-1, 90) => AxisDirections.EastNorth,
            _ => AxisDirections.Other,
        };
    }
}

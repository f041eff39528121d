using EpaSharp.Model;

namespace EpaSharp.Studies.Geography;

/// <summary>The way between a system's coordinates and degrees from Greenwich on its own datum.</summary>
internal sealed class MapGrid
{
    /// <summary>About 10 cm, which covers the rounding of parameters in a text.</summary>
    private const double SameDegrees = 1e-6;

    private readonly SystemDefinition system;

    /// <summary>Null for longitude and latitude.</summary>
    private readonly ProjectionMethod? method;

    /// <summary>In degrees east of Greenwich.</summary>
    private readonly double centralMeridian;

    private readonly double falseEasting;
    private readonly double falseNorthing;

    /// <summary>A point near which the grid is sure to work, if it works at all.</summary>
    private readonly GeoPoint middle;

    /// <exception cref="UnusableSystemException">Its method, a parameter or its axes are not understood.</exception>
    public MapGrid(SystemDefinition system)
    {
        this.system = system;
        SystemTable.CheckConfirmed(system);
        centralMeridian = system.Datum.PrimeMeridian;
        if (system.Conversion is { } conversion)
        {
            var given = new ParameterReader(conversion);
            method = MethodOf(conversion, given);
            centralMeridian += double.RadiansToDegrees(given.Required(GridParameter.OriginLongitude));
            falseEasting = given.Optional(GridParameter.FalseEasting) ?? 0;
            falseNorthing = given.Optional(GridParameter.FalseNorthing) ?? 0;
            given.CheckAllRead();
            var latitudes = conversion.Parameters;
            double latitude = latitudes.GetValueOrDefault(
                GridParameter.OriginLatitude,
                latitudes.GetValueOrDefault(GridParameter.FirstParallel)
            );
            middle = new GeoPoint(centralMeridian, Math.Clamp(latitude, -80, 80));
        }
        CheckAxes();
        if (!AgreesWith(this))
            throw new UnusableSystemException("its parameters do not make a map.");
    }

    public GeoPoint ToDegrees(MapPoint point)
    {
        var (east, north) = system.Axes switch
        {
            AxisDirections.WestSouth => (-point.X, -point.Y),
            AxisDirections.SouthWest => (-point.Y, -point.X),
            _ => (point.X, point.Y),
        };
        if (method is null)
            return new GeoPoint(centralMeridian + east * system.Unit, north * system.Unit);
        var (longitude, latitude) = method.Inverse(
            east * system.Unit - falseEasting,
            north * system.Unit - falseNorthing
        );
        // Web maps run on past 180°, but no map goes round the Earth twice.
        if (Math.Abs(longitude) > Math.Tau)
            return new GeoPoint(double.NaN, double.NaN);
        return new GeoPoint(
            Math.IEEERemainder(centralMeridian + double.RadiansToDegrees(longitude), 360),
            double.RadiansToDegrees(latitude)
        );
    }

    public MapPoint FromDegrees(GeoPoint point)
    {
        if (method is null)
            return new MapPoint((point.Lon - centralMeridian) / system.Unit, point.Lat / system.Unit);
        double longitude = double.DegreesToRadians(Math.IEEERemainder(point.Lon - centralMeridian, 360));
        var metres = method.Forward(longitude, double.DegreesToRadians(point.Lat));
        double east = (metres.East + falseEasting) / system.Unit;
        double north = (metres.North + falseNorthing) / system.Unit;
        return system.Axes switch
        {
            AxisDirections.WestSouth => new MapPoint(-east, -north),
            AxisDirections.SouthWest => new MapPoint(-north, -east),
            _ => new MapPoint(east, north),
        };
    }

    /// <summary>How far x runs once round the Earth. Null unless the meridians are upright and evenly spaced, as in Mercator.</summary>
    public double? WorldWidth()
    {
        const double trialDegrees = 30;
        double WidthAt(double latitude)
        {
            double west = FromDegrees(new GeoPoint(centralMeridian, latitude)).X;
            double east = FromDegrees(new GeoPoint(centralMeridian + trialDegrees, latitude)).X;
            return (east - west) * 360 / trialDegrees;
        }
        double width = WidthAt(0);
        return Math.Abs(WidthAt(60) - width) < 1e-9 * width ? width : null;
    }

    /// <summary>By trial, since one grid can be written with different methods and parameters.</summary>
    public bool AgreesWith(MapGrid other)
    {
        ReadOnlySpan<GeoPoint> trials =
        [
            new GeoPoint(middle.Lon + 1, middle.Lat + 1),
            new GeoPoint(middle.Lon - 0.5, middle.Lat - 2),
        ];
        foreach (var trial in trials)
        {
            var back = other.ToDegrees(FromDegrees(trial));
            double miss = double.Hypot(Math.IEEERemainder(back.Lon - trial.Lon, 360), back.Lat - trial.Lat);
            if (double.IsNaN(miss) || miss > SameDegrees)
                return false;
        }
        return true;
    }

    private ProjectionMethod MethodOf(Conversion conversion, ParameterReader given)
    {
        try
        {
            return ProjectionMethods.Create(conversion.Method, system.Datum.Ellipsoid, given);
        }
        catch (Exception error) when (error is ArgumentException or System.Reflection.TargetInvocationException)
        {
            // ProjNET refuses some values, such as parallels that mirror each other.
            throw new UnusableSystemException("its parameters do not make a map.");
        }
    }

    /// <summary>Programs differ on whether a false origin is added before or after the axes are turned.</summary>
    private void CheckAxes()
    {
        bool canTurn = method is not null && falseEasting == 0 && falseNorthing == 0;
        if (system.Axes == AxisDirections.Other || (system.Axes != AxisDirections.EastNorth && !canTurn))
            throw new UnusableSystemException("its axes point in directions that have not been checked.");
    }
}

using System.Numerics;

namespace EpaSharp.Studies.Geography;

/// <summary>
/// By Krüger's series (EPSG Guidance Note 7-2, method 9807). ProjNET's series in the longitude fails far from the central meridian,
/// where countries that keep to one zone use it.
/// </summary>
internal sealed class TransverseMercator : ProjectionMethod
{
    /// <summary>In radii of the Earth from the central meridian. Beyond it the series is not to be trusted.</summary>
    private const double MaxEasting = 1.5;

    private readonly Ellipsoid ellipsoid;
    private readonly double[] forwardTerms;
    private readonly double[] inverseTerms;

    /// <summary>Metres on the map for each radian along the central meridian.</summary>
    private readonly double radius;

    private readonly double originNorth;

    public TransverseMercator(Ellipsoid ellipsoid, ParameterReader given)
    {
        this.ellipsoid = ellipsoid;
        double n = ellipsoid.Flattening / (2 - ellipsoid.Flattening);
        double n2 = n * n;
        double n3 = n2 * n;
        double n4 = n2 * n2;
        radius = given.Required(GridParameter.Scale) * ellipsoid.SemiMajorAxis / (1 + n) * (1 + n2 / 4 + n4 / 64);
        forwardTerms =
        [
            n / 2 - 2 * n2 / 3 + 5 * n3 / 16 + 41 * n4 / 180,
            13 * n2 / 48 - 3 * n3 / 5 + 557 * n4 / 1440,
            61 * n3 / 240 - 103 * n4 / 140,
            49561 * n4 / 161280,
        ];
        inverseTerms =
        [
            n / 2 - 2 * n2 / 3 + 37 * n3 / 96 - n4 / 360,
            n2 / 48 + n3 / 15 - 437 * n4 / 1440,
            17 * n3 / 480 - 37 * n4 / 840,
            4397 * n4 / 161280,
        ];
        originNorth = Forward(0, given.Optional(GridParameter.OriginLatitude) ?? 0).North;
    }

    public override (double East, double North) Forward(double longitude, double latitude)
    {
        double isometric = ellipsoid.IsometricLatitude(latitude);
        var onSphere = new Complex(
            Math.Atan2(Math.Sinh(isometric), Math.Cos(longitude)),
            Math.Atanh(Math.Sin(longitude) / Math.Cosh(isometric))
        );
        if (Math.Abs(onSphere.Imaginary) > MaxEasting)
            return (double.NaN, double.NaN);
        var onMap = onSphere + SineSeries(forwardTerms, onSphere);
        return (radius * onMap.Imaginary, radius * onMap.Real - originNorth);
    }

    public override (double Longitude, double Latitude) Inverse(double east, double north)
    {
        var onMap = new Complex((north + originNorth) / radius, east / radius);
        if (Math.Abs(onMap.Imaginary) > MaxEasting || Math.Abs(onMap.Real) > Math.PI)
            return (double.NaN, double.NaN);
        var onSphere = onMap - SineSeries(inverseTerms, onMap);
        double isometric = Math.Atanh(Math.Sin(onSphere.Real) / Math.Cosh(onSphere.Imaginary));
        double longitude = Math.Atan2(Math.Sinh(onSphere.Imaginary), Math.Cos(onSphere.Real));
        return (longitude, ellipsoid.LatitudeOfIsometric(isometric));
    }

    /// <summary>The sum of term k times sin 2kz, from k = 1, by Clenshaw's recurrence.</summary>
    private static Complex SineSeries(double[] terms, Complex z)
    {
        var twiceCosine = 2 * Complex.Cos(2 * z);
        var sum = Complex.Zero;
        var previous = Complex.Zero;
        for (int k = terms.Length - 1; k >= 0; k--)
        {
            var next = terms[k] + twiceCosine * sum - previous;
            previous = sum;
            sum = next;
        }
        return sum * Complex.Sin(2 * z);
    }
}

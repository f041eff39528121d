using System.Numerics;

namespace EpaSharp.Studies.Geography;

/// <summary>Reilly's complex polynomial (EPSG method 9811), which holds for its own origin and ellipsoid alone.</summary>
internal sealed class NewZealandMapGrid : ProjectionMethod
{
    private const double Origin = -41 * Math.PI / 180;

    /// <summary>Land Information New Zealand's B1 to B6, which the tests hold against PROJ.</summary>
    private static readonly Complex[] Terms =
    [
        new Complex(0.7557853228, 0),
        new Complex(0.249204646, 0.003371507),
        new Complex(-0.001541739, 0.041058560),
        new Complex(-0.10162907, 0.01727609),
        new Complex(-0.26623489, -0.36249218),
        new Complex(-0.6870983, -1.1651967),
    ];

    private readonly Ellipsoid ellipsoid;

    public NewZealandMapGrid(Ellipsoid ellipsoid, ParameterReader given)
    {
        this.ellipsoid = ellipsoid;
        if (Math.Abs(given.Required(GridParameter.OriginLatitude) - Origin) > 1e-9)
            throw new UnusableSystemException("the New Zealand Map Grid has its origin at 41° south.");
    }

    public override (double East, double North) Forward(double longitude, double latitude)
    {
        var place = new Complex(ellipsoid.IsometricLatitude(latitude) - ellipsoid.IsometricLatitude(Origin), longitude);
        var sum = Complex.Zero;
        for (int k = Terms.Length - 1; k >= 0; k--)
            sum = (sum + Terms[k]) * place;
        return (ellipsoid.SemiMajorAxis * sum.Imaginary, ellipsoid.SemiMajorAxis * sum.Real);
    }

    public override (double Longitude, double Latitude) Inverse(double east, double north) =>
        SolveForward(east, north, Origin);
}

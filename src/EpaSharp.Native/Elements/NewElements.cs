using EpaSharp.Hydraulics;
using EpaSharp.Model;

namespace EpaSharp.Native.Elements;

/// <summary>The values that EPANET gives to an element added through the toolkit. They are not those of a short line in a file.</summary>
internal static class NewElements
{
    /// <summary>In inches or mm alike.</summary>
    private const double LinkDiameter = 10;

    private const double PipeFeet = 330;
    private const double TankSquareFeet = 1;

    /// <summary>Whether it came by the toolkit, so that what the file says of all elements passed it by.</summary>
    public static bool IsAdded(Node node) => node.Line.Number == 0;

    /// <inheritdoc cref="IsAdded(Node)"/>
    public static bool IsAdded(Link link) => link.Line.Number == 0;

    public static Tank Tank(NetworkEditor editor, string id)
    {
        double diameter = Model.Tank.DiameterOf(TankSquareFeet) * editor.Units.Length;
        return new Tank(id, Elevation: 0, InitialLevel: 0, MinLevel: 0, MaxLevel: 0, diameter)
        {
            BulkCoefficient = NoReaction(editor.Quality.BulkCoefficient),
        };
    }

    public static Link Link(NetworkEditor editor, string id, LinkKind kind, string from, string to)
    {
        if (kind == LinkKind.Pump)
            return new Pump(id, from, to);
        if (kind.IsValve())
            return new Valve(id, from, to, ValveTypeOf(kind), LinkDiameter, Setting: 0);
        var quality = editor.Quality;
        return new Pipe(id, from, to, PipeFeet * editor.Units.Length, LinkDiameter, Roughness(editor))
        {
            HasCheckValve = kind == LinkKind.CheckValve,
            BulkCoefficient = NoReaction(quality.BulkCoefficient),
            WallCoefficient = quality.RoughnessCorrelation == 0 ? NoReaction(quality.WallCoefficient) : 0,
        };
    }

    public static ValveType ValveTypeOf(LinkKind kind) =>
        Array.Find(Enum.GetValues<ValveType>(), type => LinkKinds.Of(type) == kind);

    /// <summary>The Darcy-Weisbach height is half a thousandth of a foot.</summary>
    private static double Roughness(NetworkEditor editor) =>
        editor.Options.HeadLoss switch
        {
            HeadLossFormula.HazenWilliams => 130,
            HeadLossFormula.DarcyWeisbach => 0.5 * editor.Units.Length,
            _ => 0.01,
        };

    /// <summary>A rate of 0, which needs no line in a saved file if the global rate is 0 too.</summary>
    private static double? NoReaction(double globalRate) => globalRate == 0 ? null : 0;
}

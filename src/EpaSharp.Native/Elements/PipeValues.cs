using System.Runtime.CompilerServices;
using EpaSharp.Model;
using EpaSharp.Native.Projects;
using static EpaSharp.Native.Elements.LinkValues;

namespace EpaSharp.Native.Elements;

/// <summary>The pipes' part of <see cref="LinkValues"/>. A pipe's setting is its roughness.</summary>
internal static class PipeValues
{
    public static double Get(NetworkEditor editor, Pipe pipe, LinkProperty property) =>
        property switch
        {
            LinkProperty.Diameter => pipe.Diameter,
            LinkProperty.Length => pipe.Length,
            LinkProperty.Roughness or LinkProperty.InitialSetting => pipe.Roughness,
            LinkProperty.MinorLoss => pipe.MinorLoss,
            LinkProperty.BulkCoefficient => pipe.BulkCoefficient ?? editor.Quality.BulkCoefficient,
            LinkProperty.WallCoefficient => editor.Quality.WallCoefficientOf(pipe, editor.Options.HeadLoss),
            LinkProperty.LeakArea => pipe.LeakArea,
            LinkProperty.LeakExpansion => pipe.LeakExpansion,
            _ => 0,
        };

    public static Pipe With(NetworkEditor editor, Pipe pipe, LinkProperty property, double value) =>
        property switch
        {
            LinkProperty.Diameter or LinkProperty.Roughness => Resized(editor, pipe, property, Positive(value)),
            LinkProperty.Length => pipe with { Length = Positive(value) },
            // Given as a setting, a roughness that is not positive is ignored with no error.
            LinkProperty.InitialSetting or LinkProperty.Setting when value > 0 => Resized(
                editor,
                pipe,
                LinkProperty.Roughness,
                value
            ),
            LinkProperty.MinorLoss => pipe with { MinorLoss = NotNegative(value) },
            LinkProperty.BulkCoefficient => pipe with { BulkCoefficient = value },
            LinkProperty.WallCoefficient => pipe with { WallCoefficient = value },
            LinkProperty.LeakArea => pipe with { LeakArea = value },
            LinkProperty.LeakExpansion => pipe with { LeakExpansion = value },
            _ => pipe,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSoundSize(LinkProperty property, double value) =>
        property is LinkProperty.Diameter or LinkProperty.Roughness && value is > 0 and <= double.MaxValue;

    /// <summary>With another diameter or roughness.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pipe Resized(NetworkEditor editor, Pipe pipe, LinkProperty property, double value)
    {
        var kept = WithFixedWallRate(editor, pipe);
        return property == LinkProperty.Diameter ? kept with { Diameter = value } : kept with { Roughness = value };
    }

    public static void SetData(
        Project project,
        int index,
        double length,
        double diameter,
        double roughness,
        double loss
    )
    {
        int position = project.LinkPosition(index);
        var editor = project.Editor;
        if (editor.Links[position] is not Pipe pipe)
            return;
        Arguments.RequireFinite(length, diameter, roughness, loss);
        editor.Links[position] = WithFixedWallRate(editor, pipe) with
        {
            Length = Positive(length),
            Diameter = Positive(diameter),
            Roughness = Positive(roughness),
            MinorLoss = NotNegative(loss),
        };
    }

    /// <summary>EPANET works out a wall rate from the roughness once, when it reads the file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pipe WithFixedWallRate(NetworkEditor editor, Pipe pipe) =>
        editor.Quality.RoughnessCorrelation == 0 ? pipe : WithOwnWallRate(editor, pipe);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Pipe WithOwnWallRate(NetworkEditor editor, Pipe pipe) =>
        pipe with
        {
            WallCoefficient = editor.Quality.WallCoefficientOf(pipe, editor.Options.HeadLoss),
        };
}

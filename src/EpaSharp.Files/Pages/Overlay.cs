using NetTopologySuite.Geometries;

namespace EpaSharp.Files.Pages;

/// <summary>Polygons, lines or points under the network, with a switch of their own. Later shapes cover earlier ones.</summary>
/// <param name="Name">On its switch, which overlays of one name share, and before its legend.</param>
/// <param name="Look">How it is drawn.</param>
/// <param name="Classes">Its legend.</param>
/// <param name="Shapes">Any number of them: the page keeps what it can show.</param>
internal sealed record Overlay(
    string Name,
    OverlayLook Look,
    OverlayClass[] Classes,
    IReadOnlyList<OverlayShape> Shapes
)
{
    /// <summary>The frames in which it shows, or null for all.</summary>
    public int[]? Frames { get; init; }

    /// <summary>Whether its switch is on when the page opens.</summary>
    public bool StartsShown { get; init; } = true;

    /// <summary>It matters however far from the network it lies, as an earthquake's source does, and so is not clipped.</summary>
    public bool IsKeptWhole { get; init; }
}

internal enum OverlayLook
{
    /// <summary>Polygons in a pale wash of their colour.</summary>
    Filled,

    /// <summary>The edges of polygons, with their labels written within.</summary>
    Outlined,

    /// <summary>Thin, broken lines.</summary>
    Dashed,

    /// <summary>Bold lines, and stars at points.</summary>
    Traced,
}

/// <summary>An entry of a legend, with its colour as #rrggbb.</summary>
internal sealed record OverlayClass(string Label, string Colour);

/// <param name="Degrees">In longitude and latitude.</param>
/// <param name="Class">Its place among the overlay's classes.</param>
/// <param name="Label">What it says under the pointer. It is asked for only if the shape is drawn as such.</param>
internal readonly record struct OverlayShape(Geometry Degrees, int Class, Func<string> Label);

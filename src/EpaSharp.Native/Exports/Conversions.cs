using System.Numerics;
using EpaSharp.Native.Projects;

namespace EpaSharp.Native.Exports;

/// <summary>Arguments and outputs that are doubles in a function and floats in its twin, or that EPANET clears or cuts.</summary>
internal static unsafe class Conversions
{
    /// <summary>The place of an output, which holds 0 if the call then fails.</summary>
    public static ref T Zeroed<T>(T* place)
        where T : unmanaged
    {
        Border.Out(place) = default;
        return ref *place;
    }

    public static void PutReal<T>(T* place, double value)
        where T : unmanaged, INumberBase<T> => Border.Out(place) = T.CreateTruncating(value);

    /// <summary>Null for a null pointer.</summary>
    public static double[]? Doubles<T>(T* first, int count)
        where T : unmanaged, INumberBase<T> =>
        first is null ? null : Array.ConvertAll(Border.Values(first, count).ToArray(), double.CreateTruncating);

    /// <summary>Writes an ID, or an empty text if finding it fails.</summary>
    public static void PutFoundId(Project project, byte* place, Func<string> find)
    {
        Zeroed(place);
        Border.PutText(project, place, find(), Border.MaxId);
    }

    /// <summary>A text of which EPANET keeps only so many bytes. A null pointer gives an empty one.</summary>
    public static string CutText(Project project, byte* text, int maxBytes)
    {
        byte* kept = stackalloc byte[maxBytes + 1];
        Border.PutText(project, kept, Border.TextOrEmpty(project, text), maxBytes);
        return Border.Text(project, kept);
    }
}

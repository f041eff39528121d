using EpaSharp.Native.Projects;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Elements;

/// <summary>EN_ActionCodeType: what becomes of the links, controls and rules that depend on an element which goes.</summary>
internal enum Dependents
{
    AreRemoved,
    ForbidRemoval,
}

/// <summary>Checks and conversions of the values that callers give to elements.</summary>
internal static class Arguments
{
    public static void RequireFinite(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
                throw new ToolkitException(EpanetError.IllegalNumber, "a value is not a finite number.");
        }
    }

    public static double Positive(double value, EpanetError otherwise) =>
        value > 0 ? value : throw new ToolkitException(otherwise, $"{Numbers.Exact(value)} is not above 0.");

    public static double NotNegative(double value, EpanetError otherwise) =>
        value >= 0 ? value : throw new ToolkitException(otherwise, $"{Numbers.Exact(value)} is negative.");

    /// <summary>An index or code that came as a real number.</summary>
    public static int Whole(double value) => (int)Math.Round(value, MidpointRounding.AwayFromZero);

    /// <summary>The entry of a table that is in the order of EPANET's codes.</summary>
    public static T Decode<T>(T[] byCode, int code) =>
        code >= 0 && code < byCode.Length ? byCode[code] : throw new ToolkitException(EpanetError.IllegalParameter);

    public static void RequireDefined(Dependents dependents)
    {
        if (dependents is not (Dependents.AreRemoved or Dependents.ForbidRemoval))
            throw new ToolkitException(EpanetError.IllegalParameter);
    }

    /// <summary>For the properties whose unknown curve EPANET reports as an unknown pattern.</summary>
    public static string? CurveOrPatternError(this Project project, int index) =>
        index >= 0 && index <= project.Editor.Curves.Count
            ? project.CurveIdOrNone(index)
            : throw new ToolkitException(EpanetError.UndefinedPattern, Invariant($"there is no curve {index}."));

    /// <summary>Cut to so many bytes, between two characters. Null if nothing is left.</summary>
    public static string? ShortenedOrNone(this Project project, string? text, int maxBytes)
    {
        if (string.IsNullOrEmpty(text))
            return null;
        int length = Math.Min(text.Length, maxBytes);
        while (project.Encoding.GetByteCount(text.AsSpan(0, length)) > maxBytes)
            length--;
        return char.IsHighSurrogate(text[length - 1]) ? text[..(length - 1)] : text[..length];
    }
}

using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Projects;

/// <summary>Checks and conversions of the values that callers give.</summary>
internal static class Arguments
{
    /// <summary>EN_MISSING, which stands for no coordinate, value or setting.</summary>
    public const double Missing = -1e10;

    public static double Finite(double value) =>
        double.IsFinite(value)
            ? value
            : throw new ToolkitException(EpanetError.IllegalNumber, $"a value {ElementChecks.NotFinite}");

    public static void RequireFinite(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
            Finite(value);
    }

    public static double Positive(double value, EpanetError otherwise) =>
        value > 0 ? value : throw new ToolkitException(otherwise, $"{Numbers.Exact(value)} is not above 0.");

    public static double NotNegative(double value, EpanetError otherwise) =>
        value >= 0 ? value : throw new ToolkitException(otherwise, $"{Numbers.Exact(value)} is negative.");

    public static bool Flag(int value) =>
        value is 0 or 1 ? value == 1 : throw new ToolkitException(EpanetError.IllegalNumber, "a flag must be 0 or 1.");

    /// <summary>An index or code that came as a real number.</summary>
    public static int Whole(double value) => (int)Math.Round(value, MidpointRounding.AwayFromZero);

    /// <summary>The entry of a table that is in the order of EPANET's codes.</summary>
    public static T Decode<T>(T[] byCode, int code) =>
        code >= 0 && code < byCode.Length ? byCode[code] : throw new ToolkitException(EpanetError.IllegalParameter);

    public static void RequireDefined<T>(T code)
        where T : struct, Enum
    {
        if (!Enum.IsDefined(code))
            throw new ToolkitException(EpanetError.IllegalParameter);
    }

    /// <summary>As much of a text as fits in so many bytes. No letter is cut in two.</summary>
    public static ReadOnlySpan<char> Shortened(this Project project, string? text, int maxBytes)
    {
        var kept = text.AsSpan(0, Math.Min(text?.Length ?? 0, maxBytes));
        while (project.Encoding.GetByteCount(kept) > maxBytes || (!kept.IsEmpty && char.IsHighSurrogate(kept[^1])))
            kept = kept[..^1];
        return kept;
    }

    /// <summary>Null if nothing is left.</summary>
    public static string? ShortenedOrNone(this Project project, string? text, int maxBytes) =>
        project.Shortened(text, maxBytes) is { IsEmpty: false } kept ? kept.ToString() : null;
}

using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Design;

/// <summary>The part of a model's run over which a design was judged, in hours from its start.</summary>
public readonly record struct JudgedHours
{
    internal JudgedHours(double from, double to)
    {
        From = from;
        To = to;
    }

    /// <summary>The first hour.</summary>
    public double From { get; internal init; }

    /// <summary>The last.</summary>
    public double To { get; internal init; }

    /// <summary>Whether one moment was judged alone.</summary>
    public bool IsInstant => From == To;

    /// <summary>For a sentence: "at hour 6", or "from hour 0 to hour 24".</summary>
    public override string ToString() => IsInstant ? $"at {Words(To)}" : $"from {Words(From)} to {Words(To)}";

    internal static JudgedHours Of(RunSpan span) => new(HourAt(span.JudgedFrom), HourAt(span.End));

    internal static double HourAt(long seconds) => (double)seconds / TimeParameters.Hour;

    internal static string Words(double hour) => Invariant($"hour {hour:0.##}");
}

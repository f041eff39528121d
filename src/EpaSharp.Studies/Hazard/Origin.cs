using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>Where an input came from, for messages. One that was given in code has no file, and line 0.</summary>
internal readonly record struct Origin(string? File, int Line)
{
    /// <summary>Whether it is a feature of a layer, whose number then stands for the line.</summary>
    public bool IsFeature { get; init; }

    /// <summary>As it follows "also", such as "on line 3".</summary>
    public string Place => IsFeature ? Invariant($"in feature {Line}") : Invariant($"on line {Line}");

    public Problem Error(string message) =>
        IsFeature && Line > 0
            ? new Problem(Invariant($"feature {Line}: {message}")) { File = File }
            : new Problem(message) { File = File, Line = Line };
}

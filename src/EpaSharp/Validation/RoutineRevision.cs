using EpaSharp.Model;

namespace EpaSharp.Validation;

/// <summary>
/// Knows the changes that optimizers make by the million: to the sizes of pipes, to junctions' demands and elevations, and to
/// multipliers. They cannot spoil anything else in a sound model, so it need not be checked anew. Any other goes to the validator.
/// </summary>
internal static class RoutineRevision
{
    public static bool Is(Revision revision)
    {
        var before = revision.Before;
        var after = revision.After;
        if (revision.ChangesSettings || (revision.ChangesPatterns && !HasRoutinePatterns(before, after)))
            return false;
        foreach (int k in revision.Links)
        {
            if (before.Links[k] is not Pipe old || after.Links[k] is not Pipe pipe || !IsRoutine(old, pipe))
                return false;
        }
        foreach (int i in revision.Nodes)
        {
            if (before.Nodes[i] is not Junction old || after.Nodes[i] is not Junction junction)
                return false;
            if (!IsRoutine(old, junction, after))
                return false;
        }
        return true;
    }

    private static bool IsRoutine(Pipe old, Pipe pipe)
    {
        bool keepsPlace = old.Id == pipe.Id && old.From == pipe.From && old.To == pipe.To;
        bool keepsKind = old.HasCheckValve == pipe.HasCheckValve && old.Status == pipe.Status;
        bool keepsRates = old.BulkCoefficient == pipe.BulkCoefficient && old.WallCoefficient == pipe.WallCoefficient;
        bool keepsLeaks = old.LeakArea == pipe.LeakArea && old.LeakExpansion == pipe.LeakExpansion;
        // Leakage grows with length.
        bool leaksAsMuch = keepsLeaks && (old.Length == pipe.Length || pipe is { LeakArea: 0, LeakExpansion: 0 });
        bool isSound =
            IsPositive(pipe.Length)
            && IsPositive(pipe.Diameter)
            && IsPositive(pipe.Roughness)
            && (pipe.MinorLoss == 0 || IsPositive(pipe.MinorLoss));
        return keepsPlace && keepsKind && keepsRates && leaksAsMuch && isSound;
    }

    private static bool IsRoutine(Junction old, Junction junction, Network network)
    {
        bool keepsRest =
            old.Id == junction.Id
            && old.EmitterCoefficient == junction.EmitterCoefficient
            && old.InitialQuality == junction.InitialQuality
            && ReferenceEquals(old.Source, junction.Source);
        if (!keepsRest || !double.IsFinite(junction.Elevation) || junction.Demands.IsDefault)
            return false;
        foreach (var demand in junction.Demands)
        {
            bool hasKnownPattern = demand.Pattern is null || network.PatternIndex(demand.Pattern) >= 0;
            if (!double.IsFinite(demand.BaseFlow) || !hasKnownPattern)
                return false;
        }
        return true;
    }

    private static bool HasRoutinePatterns(Network before, Network after) =>
        before.Patterns.Length == after.Patterns.Length
        && before.Patterns.Zip(after.Patterns, IsRoutine).All(isRoutine => isRoutine);

    private static bool IsRoutine(Pattern old, Pattern pattern) =>
        ReferenceEquals(old, pattern)
        || (old.Id == pattern.Id && !pattern.Multipliers.IsDefaultOrEmpty && pattern.Multipliers.All(double.IsFinite));

    private static bool IsPositive(double value) => value > 0 && double.IsFinite(value);
}

using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Validation;

/// <summary>Checks what has changed in a sound model, so that a change costs in step with its own size and not the model's.</summary>
internal static class RevisionChecks
{
    /// <summary>For a revision that <see cref="Revision.KeepsElements"/>.</summary>
    /// <exception cref="InputException">It brings mistakes.</exception>
    public static void Require(Revision revision)
    {
        if (GivesSoundSizes(revision))
            return;
        var findings = new Findings(revision.After.SourcePath);
        // The other checks rely on these: that nothing is null, for one.
        new BuiltModelChecks(revision.After, findings).Run(revision);
        InputException.ThrowIfAnyError(findings.Problems);
        new ElementChecks(revision.After, findings).Run(revision);
        if (revision.ChangesControls)
            new ControlChecks(revision.After, findings).Run();
        if (revision.ChangesSettings)
            OptionChecks.Run(revision.After, findings);
        InputException.ThrowIfAnyError(findings.Problems);
    }

    /// <summary>Optimizers do this by the million, so sound sizes are let through without the means to word a mistake.</summary>
    private static bool GivesSoundSizes(Revision revision)
    {
        if (
            !revision.OnlyResizesPipes
            || revision.ChangesPatterns
            || revision.ChangesCurves
            || revision.ChangesSettings
        )
            return false;
        var links = revision.After.Links;
        foreach (int index in revision.Links)
        {
            var pipe = (Pipe)links[index];
            if (!IsPositive(pipe.Length) || !IsPositive(pipe.Diameter) || !IsPositive(pipe.Roughness))
                return false;
        }
        return true;
    }

    private static bool IsPositive(double value) => value is > 0 and <= double.MaxValue;
}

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
        if (
            revision is { OnlyResizesPipes: true, ChangesPatterns: false, ChangesCurves: false, ChangesSettings: false }
        )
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
}

using System.Runtime.CompilerServices;
using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Validation;

/// <summary>The positions of each link's nodes, which checking a model finds along the way.</summary>
internal sealed record LinkEnds(int[] From, int[] To);

/// <summary>Finds what makes a model impossible to run, whether it was read from a file or built in code.</summary>
internal static class NetworkValidator
{
    private static readonly ConditionalWeakTable<Network, LinkEnds> Valid = [];

    /// <exception cref="InputException">The model has errors.</exception>
    public static LinkEnds Require(Network network)
    {
        if (Valid.TryGetValue(network, out var ends))
            return ends;
        var findings = new Findings(network.SourcePath);
        // The other checks rely on these: that nothing is null, for one.
        new BuiltModelChecks(network, findings).Run();
        InputException.ThrowIfAnyError(findings.Problems);
        ends = Check(network, findings);
        InputException.ThrowIfAnyError(findings.Problems);
        return ends;
    }

    /// <exception cref="InputException">The action cannot be taken on its link.</exception>
    public static void Require(Network network, LinkAction action)
    {
        var findings = new Findings(null);
        new BuiltModelChecks(network, findings).Check(action, "the operation");
        new ControlChecks(network, findings).Check(action, "the operation");
        InputException.ThrowIfAnyError(findings.Problems);
    }

    public static LinkEnds Check(Network network, Findings findings)
    {
        var ends = new ElementChecks(network, findings).Run();
        new ControlChecks(network, findings).Run();
        OptionChecks.Run(network, findings);
        ValveLayoutChecks.Run(network, findings);
        if (!findings.HasErrors)
            Valid.AddOrUpdate(network, ends);
        return ends;
    }
}

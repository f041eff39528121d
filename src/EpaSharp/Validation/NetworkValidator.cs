using System.Runtime.CompilerServices;
using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Validation;

/// <summary>Finds what makes a model impossible to run, whether it was read from a file or built in code.</summary>
internal static class NetworkValidator
{
    private static readonly ConditionalWeakTable<Network, object> Sound = [];

    /// <exception cref="InputException">The model has errors.</exception>
    public static void Require(Network network)
    {
        if (Sound.TryGetValue(network, out _)) return;
        var findings = new Findings(network.SourcePath);
        Check(network, findings);
        InputException.ThrowIfAnyError(findings.Problems);
    }

    public static void Check(Network network, Findings findings)
    {
        new ElementChecks(network, findings).Run();
        new ControlChecks(network, findings).Run();
        OptionChecks.Run(network, findings);
        ValveLayoutChecks.Run(network, findings);
        if (!findings.HasErrors) Sound.AddOrUpdate(network, network.Options);
    }
}

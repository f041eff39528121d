using EpaSharp.Cli.Arguments;
using EpaSharp.Cli.Terminal;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Cli.Inputs;

internal static class ModelInput
{
    private const int MostWarningsShown = 5;

    public static Operand Operand => new("MODEL.inp", "An EPANET model.");

    /// <summary>Reads a model, and shows the first of its warnings.</summary>
    public static Network Read(string path, Settings settings, Screen screen)
    {
        var (network, problems) = InpFile.Inspect(path, settings.CodePage);
        if (problems.IsEmpty)
            return network;
        InputException.ThrowIfAnyError(problems);
        foreach (var warning in problems.Take(MostWarningsShown))
            screen.Report(warning);
        if (problems.Length > MostWarningsShown)
            screen.Warn($"\"epasharp check\" lists {Numbers.Count(problems.Length - MostWarningsShown, "more warning")} on this model.");
        return network;
    }
}

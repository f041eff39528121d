using System.Text.Json.Nodes;
using EpaSharp.Cli.Arguments;
using EpaSharp.Cli.Inputs;
using EpaSharp.Cli.Tables;
using EpaSharp.Cli.Terminal;
using EpaSharp.Inp;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Cli.Commands;

internal static class CheckCommand
{
    public static Command Definition =>
        new(
            "check",
            "List every error and warning in a model, without simulating.",
            "check town.inp",
            [ModelInput.Operand],
            [Settings.Encoding],
            Run
        );

    private static int Run(Settings given, Screen screen)
    {
        var reading = InpFile.Inspect(given.Operands[0], given.CodePage);
        Problem[] problems = [.. reading.Problems, .. Suspects.Find(reading.Network)];
        foreach (var problem in problems)
            screen.Report(problem);
        int errors = reading.ErrorCount;
        screen.Say(
            $"{given.Operands[0]} ({reading.Network}): {Numbers.Count(errors, "error")}, {Numbers.Count(problems.Length - errors, "warning")}."
        );
        screen.SayJson(() =>
            new JsonObject
            {
                ["errors"] = errors,
                ["warnings"] = problems.Length - errors,
                ["problems"] = Json.Array(
                    problems.Select(problem => new JsonObject
                    {
                        ["severity"] = problem.IsWarning ? "warning" : "error",
                        ["line"] = problem.Line > 0 ? problem.Line : null,
                        ["epanet_code"] = problem.EpanetCode > 0 ? problem.EpanetCode : null,
                        ["message"] = problem.Message,
                        ["text"] = problem.LineText,
                    })
                ),
            }
        );
        return errors > 0 ? ExitCode.BadInput : ExitCode.Done;
    }
}

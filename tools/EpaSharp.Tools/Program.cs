using EpaSharp.Cli.Commands;
using EpaSharp.Cli.Parsing;
using EpaSharp.Cli.Terminal;
using EpaSharp.Tools.Benchmarks;
using EpaSharp.Tools.Cities;

namespace EpaSharp.Tools;

internal static class ToolsProgram
{
    private static int Main(string[] args)
    {
        var console = ConsoleOutput.OfConsole();
        Command[] commands =
        [
            SpeedBenchmark.Definition,
            ToolkitBenchmark.Definition,
            PageBenchmark.Definition,
            CheckpointBenchmark.Definition,
            Kernels.Definition,
            Soak.Definition,
            RestorationSoak.Definition,
            StudyBenchmark.Definition,
            GrowthBenchmark.Definition,
            GisBenchmark.Definition,
            GenerateCommand.Definition,
        ];
        return Application.Guard(console, () =>
            CommandParser.Run("tools", "Benchmarks and test models for EpaSharp.", commands, args, console)
        );
    }
}

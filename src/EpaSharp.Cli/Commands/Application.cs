using EpaSharp.Cli.Tables;
using EpaSharp.Cli.Terminal;
using EpaSharp.Hydraulics;
using EpaSharp.Text;

namespace EpaSharp.Cli.Commands;

/// <summary>Runs a command, and turns what goes wrong into a message and an exit status.</summary>
internal static class Application
{
    private const string Summary = "Runs EPANET models, and finds who still has water after an earthquake.";

    public static Command[] Commands =>
        [
            RunCommand.Definition,
            CheckCommand.Definition,
            ConvertCommand.Definition,
            CompareCommand.Definition,
            DamageCommand.Definition,
            QuakeCommand.Definition,
            MergeCommand.Definition,
            ReliabilityCommand.Definition,
            RetrofitCommand.Definition,
            AgeingCommand.Definition,
            SurveyCommand.Definition,
            DemandCommand.Definition,
            SizeCommand.Definition,
            LayoutCommand.Definition,
            VerifyCommand.Definition,
            HardyCrossCommand.Definition,
            ExampleCommand.Definition,
        ];

    public static int Run(string[] args, Screen screen) => Guard(screen, () =>
        {
            // In place of runepanet, start-up counts, so a line of nothing but file names skips the parser.
            string[] rest = args is ["run", ..] ? args[1..] : args;
            bool isRun = args is ["run", ..] || (args is [var first, ..] && NamesModel(first));
            return isRun && rest.Length is >= 1 and <= 3 && !Array.Exists(rest, arg => arg.StartsWith('-'))
                ? RunCommand.Run(new(rest, []), screen)
                : CommandParser.Run("epasharp", Summary, Commands, isRun ? ["run", .. rest] : args, screen);
        });

    public static int Guard(Screen screen, Func<int> command)
    {
        try
        {
            return command();
        }
        catch (InputException error)
        {
            screen.Report(error.Problems);
            return ExitCode.BadInput;
        }
        catch (NoSolutionException error)
        {
            screen.Fail(error.Message);
            return ExitCode.Failed;
        }
        catch (Exception error) when (WriteFailure.Cause(error) is { } cause)
        {
            screen.Fail(cause);
            return ExitCode.BadInput;
        }
        catch (OutOfMemoryException)
        {
            screen.Fail("there is not enough memory for this job. Fewer threads (--threads) need less.");
            return ExitCode.Failed;
        }
    }

    private static bool NamesModel(string arg) =>
        !arg.StartsWith('-')
        && (
            arg.AsSpan().ContainsAny('.', '/', '\\')
            || (File.Exists(arg) && !Array.Exists(Commands, command => command.Name.Split(' ')[0] == arg))
        );
}

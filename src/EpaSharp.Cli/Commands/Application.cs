using System.CommandLine;
using EpaSharp.Cli.Arguments;
using EpaSharp.Cli.Terminal;
using EpaSharp.Hydraulics;
using EpaSharp.Text;
using Parser = System.CommandLine;

namespace EpaSharp.Cli.Commands;

/// <summary>Parses the command line, runs the command, and turns what goes wrong into a message and an exit status.</summary>
internal static class Application
{
    public static Flag Quiet => field ??= new("quiet", null, "Print only warnings and errors.");

    public static Flag Json => field ??= new("json", null, "Print the result as JSON.");

    public static Command[] Commands =>
    [
        RunCommand.Definition, CheckCommand.Definition, ConvertCommand.Definition, CompareCommand.Definition, DamageCommand.Definition,
        QuakeCommand.Definition,
    ];

    public static int Run(string[] args, Screen screen)
    {
        try
        {
            // In place of runepanet, start-up counts, so a line of nothing but file names skips the parser.
            string[] rest = args is ["run", ..] ? args[1..] : args;
            bool isRun = args is ["run", ..] || (args is [var first, ..] && NamesModel(first));
            return isRun && rest.Length is >= 1 and <= 3 && !Array.Exists(rest, arg => arg.StartsWith('-'))
                ? RunCommand.Run(new(rest, []), screen)
                : Parse(isRun ? ["run", .. rest] : args, screen);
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
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            screen.Fail($"a file cannot be written or read: {error.Message}");
            return ExitCode.BadInput;
        }
        catch (OutOfMemoryException)
        {
            screen.Fail("there is not enough memory for this job. Fewer threads (--threads) need less.");
            return ExitCode.Failed;
        }
    }

    private static bool NamesModel(string arg) =>
        !arg.StartsWith('-') && (arg.AsSpan().ContainsAny('.', '/', '\\') || (File.Exists(arg) && !Array.Exists(Commands, command => command.Name == arg)));

    private static int Parse(string[] args, Screen screen)
    {
        var root = new Parser.Command("epasharp", "Runs EPANET models, and finds who still has water after an earthquake.")
        {
            new Parser.Help.HelpOption(),
            new VersionOption(),
        };
        var commands = Commands;
        foreach (var command in commands) root.Subcommands.Add(Build(command, screen));
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        var chosen = Array.Find(commands, command => command.Name == parsed.CommandResult.Command.Name);
        if (parsed.Action is Parser.Invocation.ParseErrorAction)
        {
            string[] known = chosen is null ? [.. commands.Select(command => command.Name)] : [.. FlagsOf(chosen).Select(flag => flag.ToString())];
            string cause = args.FirstOrDefault(arg => (chosen is null || arg.StartsWith("--", StringComparison.Ordinal)) && !known.Contains(arg.Split('=')[0])) is { } unknown
                ? $"\"{unknown}\" is not a {(chosen is null ? "command" : $"flag of {chosen.Name}")}.{Spelling.Suggest(unknown, known)}"
                : parsed.Errors[0].Message;
            throw new InputException($"{cause} See epasharp {chosen?.Name}{(chosen is null ? "" : " ")}--help.");
        }
        int status = parsed.Invoke(new() { Output = screen.Output, Error = screen.Errors, EnableDefaultExceptionHandler = false });
        if (parsed.Action is Parser.Help.HelpAction) screen.Output.WriteLine($"Example:\n  epasharp {(chosen ?? QuakeCommand.Definition).Example}");
        return args.Length == 0 ? ExitCode.BadInput : status;
    }

    private static Flag[] FlagsOf(Command command) => [.. command.Flags, Quiet, Json];

    private static Argument Build(Operand operand) => operand.Repeats
        ? new Argument<string[]>(operand.Name) { Description = operand.Help, Arity = ArgumentArity.OneOrMore }
        : new Argument<string>(operand.Name) { Description = operand.Help, Arity = operand.IsOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne };

    private static Option Build(Flag flag)
    {
        Option option = flag.Value is null ? new Option<bool>(flag.ToString()) { Arity = ArgumentArity.Zero }
            : flag.Repeats ? new Option<string[]>(flag.ToString())
            : new Option<string>(flag.ToString());
        (option.Description, option.HelpName) = (flag.Help, flag.Value);
        return option;
    }

    private static Parser.Command Build(Command command, Screen screen)
    {
        var built = new Parser.Command(command.Name, command.Summary);
        var operands = Array.ConvertAll(command.Operands, Build);
        foreach (var operand in operands)
        {
            operand.Validators.Add(result =>
            {
                if (result.Tokens.Any(token => token.Value.StartsWith("--", StringComparison.Ordinal))) result.AddError("A flag is not known.");
            });
            built.Arguments.Add(operand);
        }
        var options = FlagsOf(command).ToDictionary(flag => flag, Build);
        foreach (var option in options.Values) built.Options.Add(option);
        built.SetAction(parsed =>
        {
            var values = new Dictionary<Flag, List<Given>>();
            foreach (var (flag, option) in options)
            {
                if (parsed.GetResult(option) is { Implicit: false } result)
                    values[flag] = flag.Value is null ? [new("true")] : [.. result.Tokens.Select(token => new Given(token.Value))];
            }
            (screen.IsQuiet, screen.IsJson) = (values.Remove(Quiet), values.Remove(Json));
            return command.Run(new([.. operands.SelectMany(operand => parsed.GetResult(operand)?.Tokens ?? []).Select(token => token.Value)], values), screen);
        });
        return built;
    }
}

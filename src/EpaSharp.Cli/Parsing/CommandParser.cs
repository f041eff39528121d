using System.CommandLine;
using EpaSharp.Cli.Terminal;
using EpaSharp.Files.Definitions;
using EpaSharp.Text;
using Parser = System.CommandLine;

namespace EpaSharp.Cli.Parsing;

/// <summary>Parses a command line, and runs the command that it names or prints its help.</summary>
internal static class CommandParser
{
    private const string Quiet = "--quiet";
    private const string Json = "--json";

    public static int Run(string program, string summary, Command[] commands, string[] args, ConsoleOutput console)
    {
        int dashes = Array.IndexOf(args, "--");
        string[] rest = [];
        if (dashes > 0 && Array.Find(commands, command => command.Name == args[0])?.TakesRest is not null)
        {
            rest = args[(dashes + 1)..];
            args = args[..dashes];
        }
        var root = BuildRoot(program, summary, commands, rest, console);
        var parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        string reached = parsed.CommandResult.Command.Name;
        var chosen = Array.Find(commands, command => LastWord(command) == reached);
        var steps = Array.FindAll(commands, command =>
            command.Name.StartsWith($"{reached} ", StringComparison.Ordinal)
        );
        var candidates = steps.Length > 0 ? steps : commands;
        if (parsed.Action is Parser.Invocation.ParseErrorAction)
        {
            string cause = FindUnknownWord(args, chosen, candidates) ?? parsed.Errors[0].Message;
            string helped = chosen is null ? program : $"{program} {chosen.Name}";
            console.Fail($"{cause} See {helped} --help.");
            return ExitCode.BadInput;
        }
        int status = parsed.Invoke(
            new InvocationConfiguration
            {
                Output = console.Output,
                Error = console.Errors,
                EnableDefaultExceptionHandler = false,
            }
        );
        if (parsed.Action is Parser.Help.HelpAction)
            console.Output.WriteLine($"Example:\n  {program} {(chosen ?? candidates[0]).Example}");
        return args.Length == 0 ? ExitCode.BadInput : status;
    }

    private static string LastWord(Command command) => command.Name.Split(' ')[^1];

    /// <summary>Says which word is no command, or no flag of the chosen one; null if all are known.</summary>
    private static string? FindUnknownWord(string[] args, Command? chosen, Command[] candidates)
    {
        string[] known = chosen is null
            ? [.. candidates.SelectMany(command => command.Name.Split(' '))]
            : [.. chosen.Settings.Select(setting => ConsoleOutput.FlagOf(setting.Key)), Quiet, Json];
        var named = args.Where(arg => chosen is null || arg.StartsWith("--", StringComparison.Ordinal));
        if (named.FirstOrDefault(arg => !known.Contains(arg.Split('=')[0])) is not { } unknown)
            return null;
        string kind = chosen is null ? "command" : $"flag of {chosen.Name}";
        return $"\"{unknown}\" is not a {kind}.{Spelling.Suggest(unknown, known)}";
    }

    private static Parser.Command BuildRoot(
        string program,
        string summary,
        Command[] commands,
        string[] rest,
        ConsoleOutput console
    )
    {
        var root = new Parser.Command(program, summary) { new Parser.Help.HelpOption(), new VersionOption() };
        // Commands of two words, such as "design size", are gathered under the first.
        foreach (var group in commands.GroupBy(command => command.Name.Split(' ')[0]))
        {
            var parent = root;
            if (group.Key != group.First().Name)
            {
                parent = new Parser.Command(group.Key, $"Its steps: {string.Join(", ", group.Select(LastWord))}.");
                root.Subcommands.Add(parent);
            }
            foreach (var command in group)
                parent.Subcommands.Add(Build(command, rest, console));
        }
        return root;
    }

    private static Argument Build(Operand operand)
    {
        Argument argument = operand.Repeats
            ? new Argument<string[]>(operand.Name) { Arity = ArgumentArity.OneOrMore }
            : new Argument<string>(operand.Name)
            {
                Arity = operand.IsOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
            };
        argument.Description = operand.Help;
        argument.Validators.Add(result =>
        {
            if (result.Tokens.Any(token => token.Value.StartsWith("--", StringComparison.Ordinal)))
                result.AddError("A flag is not known.");
        });
        return argument;
    }

    private static Option Build(Setting setting)
    {
        string flag = ConsoleOutput.FlagOf(setting.Key);
        string help = SettingNames.Replace(setting.Help, ConsoleOutput.FlagOf);
        if (setting.ValueName is null)
        {
            // A bare switch is on. With =false it overrides a study file that turns it on.
            return new Option<bool>(flag) { Arity = ArgumentArity.ZeroOrOne, Description = help };
        }
        Option option = setting.Repeats ? new Option<string[]>(flag) : new Option<string>(flag);
        option.Description = help;
        option.HelpName = setting.ValueName;
        return option;
    }

    private static IEnumerable<string> ValuesOf(Setting setting, Parser.Parsing.OptionResult result) =>
        setting.ValueName is null && result.Tokens.Count == 0 ? ["true"] : result.Tokens.Select(token => token.Value);

    private static Option<bool> Switch(string flag, string help) =>
        new(flag) { Arity = ArgumentArity.Zero, Description = help };

    private static Parser.Command Build(Command command, string[] rest, ConsoleOutput console)
    {
        var built = new Parser.Command(LastWord(command), command.Summary);
        var operands = Array.ConvertAll(command.Operands, Build);
        var options = command.Settings.ToDictionary(setting => setting, Build);
        var quiet = Switch(Quiet, "Print only warnings and errors.");
        var json = Switch(Json, "Print the result as JSON.");
        foreach (var operand in operands)
            built.Arguments.Add(operand);
        foreach (var option in options.Values.Append(quiet).Append(json))
            built.Options.Add(option);
        built.SetAction(parsed =>
        {
            console.IsQuiet = parsed.GetValue(quiet);
            console.IsJson = parsed.GetValue(json);
            var inputs = operands
                .SelectMany(operand => parsed.GetResult(operand)?.Tokens ?? [])
                .Select(token => token.Value);
            var definition = command.Define([.. inputs]);
            foreach (var (setting, option) in options)
            {
                if (parsed.GetResult(option) is { Implicit: false } result)
                    definition.Set(setting.Key, ValuesOf(setting, result));
            }
            if (rest.Length > 0)
                command.TakesRest?.Invoke(definition, rest);
            using var interruption = command.SavesWhenInterrupted ? new Interruption() : null;
            return console.Run(definition, interruption?.Token ?? CancellationToken.None);
        });
        return built;
    }
}

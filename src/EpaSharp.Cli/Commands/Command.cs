using EpaSharp.Cli.Arguments;
using EpaSharp.Cli.Terminal;

namespace EpaSharp.Cli.Commands;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>The model has no solution, or the check that the command makes failed.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;

    /// <summary>As shells report a program that Ctrl-C ended.</summary>
    public const int Interrupted = 130;
}

/// <summary>One command: its help, what it takes, and what it does.</summary>
internal sealed record Command(
    string Name,
    string Summary,
    string Example,
    Operand[] Operands,
    Flag[] Flags,
    Func<Settings, Screen, int> Run
)
{
    /// <summary>The flag that takes each word after --.</summary>
    public Flag? Rest { get; init; }
}

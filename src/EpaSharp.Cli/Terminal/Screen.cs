using System.Text;
using System.Text.Json.Nodes;
using EpaSharp.Cli.Tables;
using EpaSharp.Text;

namespace EpaSharp.Cli.Terminal;

/// <summary>Results go to standard output; progress and messages go to standard error.</summary>
internal sealed class Screen(Func<TextWriter> openOutput, Func<TextWriter> openErrors, bool isInteractive = false)
{
    private const int MostProblemsShown = 25;
    private const string Red = "\u001b[31m",
        Yellow = "\u001b[33m",
        Plain = "\u001b[0m";
    private readonly HashSet<string> warned = [];
    private int statusWidth;

    public TextWriter Output => field ??= openOutput();

    public TextWriter Errors => field ??= openErrors();

    /// <summary>Only errors and warnings are shown.</summary>
    public bool IsQuiet { get; set; }

    /// <summary>Standard output holds one JSON document and nothing else.</summary>
    public bool IsJson { get; set; }

    public bool ShowsProgress => isInteractive && !IsQuiet;

    private bool HasColour =>
        isInteractive
        && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
        && (!OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("WT_SESSION") is not null);

    /// <summary>Plain streams, because the console's own writers take longer to set up than a small model takes to run.</summary>
    public static Screen OfConsole()
    {
        static TextWriter Open(Func<Stream> stream, bool isRedirected, Func<TextWriter> console)
        {
            if (!OperatingSystem.IsWindows() || isRedirected)
                return new StreamWriter(stream(), TextFile.Utf8NoMark) { AutoFlush = true };
            Console.OutputEncoding = Encoding.UTF8;
            return console();
        }
        return new(
            () => Open(Console.OpenStandardOutput, Console.IsOutputRedirected, () => Console.Out),
            () => Open(Console.OpenStandardError, Console.IsErrorRedirected, () => Console.Error),
            !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb"
        );
    }

    public void Say(string line = "")
    {
        ClearStatus();
        if (!IsQuiet && !IsJson)
            Output.WriteLine(Harmless(line));
    }

    public void SayJson(Func<JsonNode> result)
    {
        ClearStatus();
        if (IsJson)
            Output.WriteLine(Json.Format(result()));
    }

    /// <summary>Columns as wide as their contents; all but the first are aligned right.</summary>
    public void SayTable(IEnumerable<string[]> rows, string? title = null)
    {
        var lines = rows.ToList();
        int[] widths = [.. lines[0].Select((_, column) => lines.Max(line => line[column].Length))];
        if (title is not null)
            Say(title.Length > 0 ? $"\n{title}" : "");
        foreach (string[] row in lines)
            Say("  " + string.Join("  ", row.Select((cell, i) => i == 0 ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]))).TrimEnd());
    }

    public void Note(string message)
    {
        if (!IsQuiet)
            Tell(message, null);
    }

    public void Warn(string message) => Report(new Problem(message) { IsWarning = true });

    public void Fail(string message) => Report(new Problem(message));

    /// <summary>A warning is given once, however many scenarios meet its cause.</summary>
    public void Report(Problem problem)
    {
        if (!problem.IsWarning || warned.Add(problem.ToString()))
            Tell(problem.ToString(), problem.IsWarning ? Yellow : Red);
    }

    public void Report(IReadOnlyCollection<Problem> problems)
    {
        foreach (var problem in problems.Take(MostProblemsShown))
            Report(problem);
        if (problems.Count > MostProblemsShown)
            Tell(Invariant($"... and {problems.Count - MostProblemsShown:N0} more."), null);
    }

    /// <summary>A line that the next one overwrites.</summary>
    public void Status(string line)
    {
        Errors.Write("\r" + line.PadRight(statusWidth));
        statusWidth = line.Length;
    }

    /// <summary>Shows the control characters of users' text as escapes, so that they cannot restyle or rewrite the terminal.</summary>
    private static string Harmless(string text)
    {
        static bool IsUnsafe(char c) =>
            (char.IsControl(c) && c is not ('\n' or '\t')) || c is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
        var safe = new StringBuilder(text.Length);
        foreach (char c in text)
        {
            if (IsUnsafe(c))
                safe.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}");
            else
                safe.Append(c);
        }
        return safe.ToString();
    }

    private void Tell(string message, string? colour)
    {
        ClearStatus();
        Errors.WriteLine(colour is not null && HasColour ? colour + Harmless(message) + Plain : Harmless(message));
    }

    private void ClearStatus()
    {
        if (statusWidth > 0)
            Errors.Write("\r" + new string(' ', statusWidth) + "\r");
        statusWidth = 0;
    }
}

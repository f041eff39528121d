using System.Text.Json.Nodes;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Files.Definitions;

/// <summary>Takes what a job has to say to those who listen, and keeps what its outcome needs.</summary>
internal sealed class JobLog(JobOptions options, CancellationToken cancellation = default)
{
    private const int MaxProblemsReported = 25;
    private readonly HashSet<string> warned = [];

    public CancellationToken Cancellation => cancellation;

    public List<Problem> Problems { get; } = [];

    public FieldUse Fields { get; } = new();

    public Func<JsonNode>? Summary { get; private set; }

    public PageUnits PageUnits { get; set; }

    public bool ShowsProgress => options.Progress is not null;

    /// <summary>A message with its settings named as the user knows them.</summary>
    public string Worded(string message) =>
        options.SettingName is { } nameOf ? SettingNames.Replace(message, nameOf) : message;

    public void Say(string line = "") => options.OnFinding?.Invoke(Worded(line));

    /// <summary>For a script, in which backticks are not ours.</summary>
    public void SayVerbatim(string text) => options.OnFinding?.Invoke(text);

    public void SayJson(Func<JsonNode> summary) => Summary = summary;

    public void SayTable(IEnumerable<string[]> rows, string? title = null, int maxWidth = int.MaxValue)
    {
        if (title is not null)
            Say(title.Length > 0 ? $"\n{title}" : "");
        foreach (string line in TextTable.Lines([.. rows], maxWidth))
            Say(line);
    }

    public void Note(string message) => options.OnNote?.Invoke(Worded(message));

    public void Warn(string message) => Report(new Problem(message) { IsWarning = true });

    public void Fail(string message) => Report(new Problem(message));

    /// <summary>A warning is given once, however many scenarios meet its cause.</summary>
    public void Report(Problem problem)
    {
        if (problem.IsWarning && !warned.Add(problem.ToString()))
            return;
        var worded = problem with { Message = Worded(problem.Message) };
        Problems.Add(worded);
        options.OnProblem?.Invoke(worded);
    }

    public void Report(IReadOnlyCollection<Problem> problems)
    {
        foreach (var problem in problems.Take(MaxProblemsReported))
            Report(problem);
        if (problems.Count > MaxProblemsReported)
            Note(Invariant($"... and {problems.Count - MaxProblemsReported:N0} more."));
    }

    /// <summary>For when all tables have been read, and before any work is done.</summary>
    public void CheckFields() => Fields.Check(Report);

    public void Show(StudyProgress progress) => options.Progress?.Report(progress);
}

using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Validation;

/// <summary>Gathers the problems of one model.</summary>
internal sealed class Findings(string? file)
{
    /// <summary>A suggestion scans every ID, so a file that is wrong throughout gets them only for its first mistakes.</summary>
    private const int MostSuggestions = 100;

    /// <summary>Past this, a file is not a model with mistakes but something else, and more messages only cost memory.</summary>
    private const int MostProblems = 10_000;

    private readonly List<Problem> problems = [];

    public IReadOnlyList<Problem> Problems => problems;

    public bool HasErrors { get; private set; }

    public void Error(SourceLine line, int epanetCode, string message)
    {
        if (!HasErrors || problems.Count < MostProblems)
            problems.Add(
                new(message)
                {
                    File = file,
                    Line = line.Number,
                    EpanetCode = epanetCode,
                }
            );
        HasErrors = true;
    }

    public void Warning(SourceLine line, string message)
    {
        if (problems.Count < MostProblems)
            problems.Add(
                new(message)
                {
                    File = file,
                    Line = line.Number,
                    IsWarning = true,
                }
            );
    }

    public void Undefined(SourceLine line, int epanetCode, string user, string kind, string id, IEnumerable<string> known) =>
        Error(line, epanetCode, $"{user} names the {kind} \"{id}\", which is not defined.{Suggest(id, known)}");

    public string Suggest(string word, IEnumerable<string> known) => problems.Count < MostSuggestions ? Spelling.Suggest(word, known) : "";

    public static string Name(Node node) => $"{node switch { Junction => "junction", Tank => "tank", _ => "reservoir" }} {node.Id}";

    public static string Name(Link link) => $"{link switch { Pipe => "pipe", Pump => "pump", _ => "valve" }} {link.Id}";
}

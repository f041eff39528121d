using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Results;

/// <summary>A model's errors as EPANET reports them: each with its number and line, and then error 200.</summary>
internal static class ErrorReport
{
    /// <summary>The whole report of a model that cannot be run.</summary>
    public static void Write(TextWriter text, IEnumerable<Problem> errors)
    {
        var pages = new ReportPages();
        pages.Begin(text);
        Append(pages, errors);
        text.WriteLine();
    }

    public static void Append(ReportPages pages, IEnumerable<Problem> errors)
    {
        List(pages, errors);
        pages.Line(EpanetError.InputErrors.Headline());
    }

    public static void List(ReportPages pages, IEnumerable<Problem> problems)
    {
        foreach (var problem in problems)
        {
            int code = problem.EpanetCode > 0 ? problem.EpanetCode : (int)EpanetError.InputErrors;
            string kind = problem.IsWarning ? "Note" : Invariant($"Error {code}");
            string cause = $"{kind}: {problem.Message}{PlaceOf(problem)}";
            if (string.IsNullOrWhiteSpace(problem.LineText))
                pages.Line(cause + "\n");
            else
            {
                pages.Line(cause);
                pages.Line(problem.LineText.Trim() + "\n");
            }
        }
    }

    private static string PlaceOf(Problem error) =>
        error switch
        {
            { Section: { } section } => Invariant($" Line {error.Line}, in {section} section:"),
            { Line: > 0 } => Invariant($" Line {error.Line}:"),
            { File: { } file } => $" ({file})",
            _ => "",
        };
}

using EpaSharp.Text;

namespace EpaSharp.Files.Tables;

/// <summary>The features of a layer that are left out, so that each reason is given once, with its count.</summary>
internal sealed class SkippedFeatures
{
    public const string NoShape = "no shape";

    private readonly OrderedDictionary<string, List<string>> byReason = [];

    /// <summary>For the end of a sentence that says that nothing is left; empty if nothing was skipped.</summary>
    public string Reasons =>
        string.Concat(byReason.Select((each, i) => $"{(i == 0 ? ": it has" : ";")} {Counted(each.Key, each.Value)}"));

    /// <param name="row">The feature.</param>
    /// <param name="reason">As it follows "3 features with".</param>
    public void Add(Table.Row row, string reason)
    {
        byReason.TryAdd(reason, []);
        byReason[reason].Add(Invariant($"{row.Line}"));
    }

    public void Report(Table table)
    {
        foreach (var (reason, numbers) in byReason)
            table.Warn(line: 0, $"left out {Counted(reason, numbers)} (number {Numbers.Few(numbers)}).");
    }

    private static string Counted(string reason, List<string> numbers) =>
        $"{Numbers.Count(numbers.Count, "feature")} with {reason}";
}

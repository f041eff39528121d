using System.Text.RegularExpressions;

namespace EpaSharp.Text;

/// <summary>Finds what a mistyped word was probably meant to be.</summary>
internal static partial class Spelling
{
    private const int MaxWordLength = 64;

    /// <summary>A sentence to append to a message, or nothing if no candidate is near.</summary>
    public static string Suggest(string word, IEnumerable<string> candidates) =>
        Nearest(word, candidates) is { } nearest ? $" Did you mean \"{nearest}\"?" : "";

    /// <summary>Never one that names another unit or another measure of ground motion: to take it would change the meaning.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates, int maxEdits = 3)
    {
        if (word.Length > MaxWordLength)
            return null;
        string? nearest = null;
        // One edit in three letters is allowed, and always one. A candidate must be nearer than this.
        int best = Math.Clamp((word.Length + 1) / 3, 1, maxEdits) + 1;
        foreach (string candidate in candidates)
        {
            // The word is spelt rightly, so it is wrong for another reason.
            if (candidate == word)
                return null;
            if (Math.Abs(candidate.Length - word.Length) >= best)
                continue;
            int distance = Distance(word, candidate);
            if (distance < best && !Contradict(word, candidate))
            {
                best = distance;
                nearest = candidate;
            }
        }
        return nearest;
    }

    private static bool Contradict(string word, string candidate)
    {
        bool DifferIn(Regex part)
        {
            var ours = part.Match(candidate);
            var theirs = part.Match(word);
            return ours.Success
                && theirs.Success
                && !ours.Value.Equals(theirs.Value, StringComparison.OrdinalIgnoreCase);
        }
        return DifferIn(GroundMotion()) || DifferIn(UnitAtEnd());
    }

    [GeneratedRegex("(?<![a-z])pg[avd](?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex GroundMotion();

    [GeneratedRegex("(?<=[_-])(mm|cm|m|km|in|ft|mi|l|m3|gpm|psi|kpa|bar)(?=([_-](s|h|d))?$)", RegexOptions.IgnoreCase)]
    private static partial Regex UnitAtEnd();

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours, ignoring case.</summary>
    private static int Distance(string a, string b)
    {
        int width = b.Length + 1;
        Span<int> cost = stackalloc int[(a.Length + 1) * width];
        for (int j = 0; j < width; j++)
            cost[j] = j;
        for (int i = 1; i <= a.Length; i++)
        {
            cost[i * width] = i;
            for (int j = 1; j < width; j++)
            {
                int at = i * width + j;
                int insertOrDelete = Math.Min(cost[at - 1], cost[at - width]) + 1;
                int substitute = cost[at - width - 1] + (Same(a[i - 1], b[j - 1]) ? 0 : 1);
                cost[at] = Math.Min(insertOrDelete, substitute);
                if (i > 1 && j > 1 && Same(a[i - 1], b[j - 2]) && Same(a[i - 2], b[j - 1]))
                    cost[at] = Math.Min(cost[at], cost[at - 2 * width - 2] + 1);
            }
        }
        return cost[^1];
    }

    private static bool Same(char a, char b) => char.ToUpperInvariant(a) == char.ToUpperInvariant(b);
}

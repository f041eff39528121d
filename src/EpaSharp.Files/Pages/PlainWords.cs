using EpaSharp.Text;

namespace EpaSharp.Files.Pages;

/// <summary>Numbers and lists as they are said to a reader who does not know the method, and no more finely than they are known.</summary>
internal static class PlainWords
{
    /// <summary>A smaller share of the demand is rounding, and no loss.</summary>
    public const double NoLoss = 0.0005;

    /// <summary>A smaller share is said to be under this.</summary>
    public const double LeastSaid = 0.001;

    /// <summary>Of districts, places and causes in one sentence.</summary>
    public const int MaxNamed = 3;

    /// <summary>Such as "0.4%" or "18%". Only nothing is 0%, and only all is 100%.</summary>
    public static string Part(double share) =>
        share switch
        {
            < 1e-6 => "0%",
            < LeastSaid => "under 0.1%",
            < 0.0295 => Invariant($"{100 * share:0.#}%"),
            < 0.995 => Invariant($"{100 * share:0}%"),
            < 1 - 1e-6 => "over 99%",
            _ => "100%",
        };

    /// <summary>Such as "A, B and C".</summary>
    public static string Joined(IEnumerable<string> items)
    {
        string[] all = [.. items];
        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} and {all[^1]}";
    }

    public static string Hours(double hours) => Invariant($"{hours:#,0.##} hour{(hours == 1 ? "" : "s")}");

    /// <summary>Such as "just after the earthquake" or "6 hours after the damage".</summary>
    public static string After(double hour, string blow) => $"{(hour == 0 ? "just" : Hours(hour))} after the {blow}";

    /// <summary>The same, where the blow has been named.</summary>
    public static string At(double hour) => hour == 0 ? "at once" : $"after {Hours(hour)}";

    public static string Simulations(long count) => Numbers.Count(count, "simulation");
}

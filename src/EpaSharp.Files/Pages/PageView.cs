using System.Net;

namespace EpaSharp.Files.Pages;

/// <summary>A further page within the same file, on the same map. The address's fragment opens it in place of the main one.</summary>
/// <param name="Id">That fragment.</param>
/// <param name="Label">Of the link to it.</param>
/// <param name="Page">It takes the main page's overlays, and has no views of its own.</param>
internal sealed record PageView(string Id, string Label, Page Page)
{
    /// <summary>The fragment that leads back to the main page.</summary>
    private const string MainId = "study";

    /// <summary>The reader has asked for it, so the links come first on the main page too.</summary>
    public bool IsAskedFor { get; init; }

    /// <summary>The links between a main page and its views, as HTML; empty if it has none.</summary>
    /// <param name="views">Those of the main page.</param>
    /// <param name="current">The one that the links are on, or null.</param>
    public static string Links(IReadOnlyList<PageView> views, PageView? current)
    {
        static string Link(string id, string label, bool isCurrent) =>
            $"<a href=\"#{id}\"{(isCurrent ? " aria-current=\"page\"" : "")}>{WebUtility.HtmlEncode(label)}</a>";
        if (views.Count == 0)
            return "";
        string main = Link(MainId, "The whole study", current is null);
        var others = views.Select(view => Link(view.Id, view.Label, ReferenceEquals(view, current)));
        return $"""<nav class="views" aria-label="The study, or one of its earthquakes">{main}{string.Concat(others)}</nav>""";
    }
}

using Microsoft.Playwright;

namespace EpaSharp.Tools.Benchmarks;

/// <summary>One report page in headless Chromium, with all that it complained of or asked a server for.</summary>
internal sealed class Browser : IAsyncDisposable
{
    private Browser(IPage page)
    {
        Page = page;
        page.Console += (_, message) => Faults.AddRange(message.Type is "error" or "warning" ? [message.Text] : []);
        page.PageError += (_, error) => Faults.Add(error);
        page.Request += (_, request) =>
            Faults.AddRange(
                request.IsNavigationRequest || request.Url.StartsWith("blob:", StringComparison.Ordinal)
                    ? []
                    : [$"request for {request.Url}"]
            );
    }

    public IPage Page { get; }

    public List<string> Faults { get; } = [];

    /// <summary>The page has a context of its own, so it shares no storage or cache with any other.</summary>
    public static async Task<Browser> Start(Chromium chromium, bool isPhone = false)
    {
        var size = isPhone ? new ViewportSize { Width = 390, Height = 844 } : new() { Width = 1280, Height = 900 };
        return new(
            await chromium.Instance.NewPageAsync(
                new()
                {
                    ViewportSize = size,
                    HasTouch = isPhone,
                    IsMobile = isPhone,
                }
            )
        );
    }

    /// <summary>Returns once the map and the charts are drawn.</summary>
    public async Task Open(string path)
    {
        await Page.GotoAsync(
            new UriBuilder
            {
                Scheme = "file",
                Host = "",
                Path = Path.GetFullPath(path),
            }
                .Uri
                .AbsoluteUri
        );
        await Page.Locator("body[data-ready]").WaitForAsync();
    }

    public async ValueTask DisposeAsync() => await Page.Context.CloseAsync();
}

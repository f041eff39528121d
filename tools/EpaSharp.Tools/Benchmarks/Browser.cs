using Microsoft.Playwright;

namespace EpaSharp.Tools.Benchmarks;

/// <summary>One report page in headless Chromium, with all that it complained of or asked a server for.</summary>
internal sealed class Browser : IAsyncDisposable
{
    private static readonly string[] Offline =
    [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
        "--no-first-run",
    ];
    private readonly IPlaywright driver;
    private readonly IBrowser chromium;

    private Browser(IPlaywright driver, IBrowser chromium, IPage page)
    {
        (this.driver, this.chromium, Page) = (driver, chromium, page);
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

    public static async Task<Browser> Start(string executable, bool isPhone = false)
    {
        var driver = await Playwright.CreateAsync();
        var chromium = await driver.Chromium.LaunchAsync(new() { ExecutablePath = executable, Args = Offline });
        var size = isPhone ? new ViewportSize { Width = 390, Height = 844 } : new() { Width = 1280, Height = 900 };
        return new(
            driver,
            chromium,
            await chromium.NewPageAsync(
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

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        driver.Dispose();
    }
}

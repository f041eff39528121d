using Microsoft.Playwright;

namespace EpaSharp.Tools.Benchmarks;

/// <summary>A running headless Chromium, which asks no server for anything by itself.</summary>
internal sealed class Chromium(IPlaywright driver, IBrowser instance) : IAsyncDisposable
{
    private static readonly string[] Offline =
    [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
        "--no-first-run",
    ];

    public IBrowser Instance => instance;

    public static async Task<Chromium> Launch(string executable)
    {
        var driver = await Playwright.CreateAsync();
        var options = new BrowserTypeLaunchOptions { ExecutablePath = executable, Args = Offline };
        return new Chromium(driver, await driver.Chromium.LaunchAsync(options));
    }

    public async ValueTask DisposeAsync()
    {
        await instance.DisposeAsync();
        driver.Dispose();
    }
}

using EpaSharp.Tools.Benchmarks;
using Microsoft.Playwright;

namespace EpaSharp.Tests.Support;

/// <summary>A test that drives a report in Chromium. It fails on any console error or request to a server.</summary>
internal abstract class PageTest : ScratchTest
{
    /// <summary>One for all tests, since it takes seconds to start.</summary>
    private static readonly Lazy<Task<Chromium>> SharedChromium = new(() => Chromium.Launch(Places.OnPath("chromium")));

    private Browser browser;

    protected IPage Page => browser.Page;

    public static async Task CloseChromium()
    {
        if (SharedChromium.IsValueCreated)
            await (await SharedChromium.Value).DisposeAsync();
    }

    [TearDown]
    public async Task CloseBrowser()
    {
        if (browser is null)
            return;
        await browser.DisposeAsync();
        Assert.That(browser.Faults, Is.Empty);
    }

    protected async Task Open(string results = "out", bool isPhone = false)
    {
        browser ??= await Browser.Start(await SharedChromium.Value, isPhone);
        await browser.Open(At($"{results}/report.html"));
    }

    protected Task<string> TextOf(string selector) => Page.Locator(selector).First.InnerTextAsync();

    protected Task<string> MapImage() => Page.Locator("#map").EvaluateAsync<string>("map => map.toDataURL()");

    protected async Task<string> Find(string id)
    {
        await Page.FillAsync("#find", id);
        await Page.PressAsync("#find", "Enter");
        return await TextOf("#chosen p");
    }

    /// <summary>The number after a name in the map's description of an element.</summary>
    protected static double ValueOf(string description, string name) =>
        Number(description.Split($"{name}: ")[1].Split(' ', '\n')[0].Replace(",", ""));
}

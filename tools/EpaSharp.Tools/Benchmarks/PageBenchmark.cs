using System.Diagnostics;
using EpaSharp.Cli.Parsing;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Files.Quake;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Tools.Benchmarks;

/// <summary>What the hazard and the page add to a study, and how the page does in a browser.</summary>
internal static class PageBenchmark
{
    private const string PanScript = """
        async () => {
          const map = document.getElementById('map'), times = [];
          for (let i = 0, before = performance.now(); i < 120; i++) {
            map.dispatchEvent(new KeyboardEvent('keydown', { key: i % 12 < 6 ? 'ArrowLeft' : 'ArrowRight' }));
            await new Promise(requestAnimationFrame);
            times.push(performance.now() - before);
            before = performance.now();
          }
          return times.sort((a, b) => a - b)[113];
        }
        """;

    private static readonly Setting Chromium = new("chromium", "PATH", "The browser.");

    public static Command Definition =>
        ToolCommand.Of(
            "page",
            "Time a study's hazard and page, draw the page in Chromium, and save screenshots beside it.",
            "page city.inp --repair-rate 0.15 --realizations 20 --out results --chromium /usr/bin/chromium",
            [Operand.Study],
            [Chromium, .. StudyKeys.Recorded, StudyKeys.Out],
            Run
        );

    private static JobStatus Run(SettingValues given, JobLog log)
    {
        var input = new StudyPlan(given, log).Input();
        using var folder = new ResultFolder(
            log,
            input.Given.RequiredPath(StudyKeys.Out),
            QuakeReport.FileNames,
            input.Files.Paths
        );
        // Each part is timed on its first call, compilation included, as a user meets it.
        double hazard = Timing.Seconds(() =>
            _ = new DamageSource(
                input.Network,
                input.Settings with
                {
                    Earthquake = EarthquakeInput.Read(input.Given, input.Files),
                }
            )
        );
        var study = new QuakeStudy(input.Network, input.Settings);
        var result = study.Run();
        NetworkMap map = null!;
        double layout = Timing.Seconds(() => map = new(input.Network, input.Settings.Earthquake.Projection));
        double writing = Timing.Seconds(() =>
        {
            var report = new QuakeReport(result, map);
            var summary = QuakeSummary.Of(StudyRecord.Of(input, study), result);
            report.WritePage(folder, summary, overlays: [], scenario: null);
            report.WriteMapFiles(folder);
            folder.WriteSummary(summary);
        });
        var (drawn, frame) = Draw(given.RequiredPath(Chromium), folder).GetAwaiter().GetResult();
        log.SayTable([
            ["hazard s", "layout s", "page and GeoJSON s", "page MB", "drawn s", "95th percentile frame ms"],
            [
                .. new[]
                {
                    hazard,
                    layout,
                    writing,
                    new FileInfo(folder.PathOf(PageWriter.FileName)).Length / 1e6,
                    drawn,
                    frame,
                }.Select(value => Invariant($"{value:F2}")),
            ],
        ]);
        return JobStatus.Done;
    }

    private static async Task<(double Drawn, double Frame)> Draw(string executable, ResultFolder folder)
    {
        await using var chromium = await Benchmarks.Chromium.Launch(executable);
        await using (var phone = await Browser.Start(chromium, isPhone: true))
        {
            await phone.Open(folder.PathOf(PageWriter.FileName));
            await phone.Page.ScreenshotAsync(new() { Path = folder.PathOf("phone.png"), FullPage = true });
        }
        await using var browser = await Browser.Start(chromium);
        long start = Stopwatch.GetTimestamp();
        await browser.Open(folder.PathOf(PageWriter.FileName));
        await browser.Page.EvaluateAsync("() => new Promise(done => requestAnimationFrame(() => setTimeout(done)))");
        double drawn = Stopwatch.GetElapsedTime(start).TotalSeconds;
        await browser.Page.ScreenshotAsync(new() { Path = folder.PathOf("desktop.png"), FullPage = true });
        await browser.Page.PdfAsync(new() { Path = folder.PathOf("print.pdf"), Format = "A4" });
        return (drawn, await browser.Page.EvaluateAsync<double>(PanScript));
    }
}

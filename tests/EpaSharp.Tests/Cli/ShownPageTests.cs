namespace EpaSharp.Tests.Cli;

/// <summary>The page of one realization, in a browser.</summary>
internal sealed class ShownPageTests : PageTest
{
    /// <summary>A ring from R through A, B and C, with D on a spur. When AB breaks, C and B can be fed only the other way.</summary>
    private const string Ring =
        "[OPTIONS]|UNITS LPS|[TIMES]|DURATION 24|[RESERVOIRS]|R 60|[TANKS]|T 30 2 0 4 3|[JUNCTIONS]|A 0 5|B 0 5|C 0 20|D 0 1|E 0 1"
        + "|[PIPES]|RA R A 100 400 120|AB A B 400 150 120|BC B C 400 150 120|AC A C 4000 150 120|AD A D 400 50 120|TE T E 100 100 120"
        + "|[COORDINATES]|R 0 0|A 100 0|B 200 0|C 200 100|D 100 -100|T 0 100|E 50 100";

    private const string PaintedTexts = """
        () => {
          const texts = [], fillText = CanvasRenderingContext2D.prototype.fillText;
          CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) { texts.push(text); fillText.call(this, text, ...rest); };
          document.getElementById('fit').click();
          CanvasRenderingContext2D.prototype.fillText = fillText;
          return texts;
        }
        """;

    [Test]
    public async Task BreakIsMarkedWithItsOutflowHourByHour()
    {
        Quake(
            "out",
            Write("m.inp", Models.Lines(Ring)),
            "--break",
            "AB,AD",
            "--treatment",
            "pressure-driven",
            "--hours",
            "0,12"
        );
        await Open();
        await Page.FillAsync("#hour", "0");
        Assert.That(
            await TextOf(".answers"),
            Does.Contain("Pipes AB and AD break.").And.Contain("It turns round in 2 pipes.")
        );
        Assert.That(
            await TextOf("#overlay-legends"),
            Does.Contain("break").And.Contain("no water").And.Contain("turned round").And.Not.Contain("empty")
        );
        string outflow = Invariant($"{Column("out/outflows.csv", "outflow_l_s")[0]:F0} L/s");
        Assert.That(await Page.EvaluateAsync<string[]>(PaintedTexts), Does.Contain(outflow).And.Not.Contain("T empty"));

        var row = Csv("out/pressures.csv").First(row => row["id"] == "C");
        string atC = await Find("C");
        Assert.That(ValueOf(atC, "Pressure"), Is.EqualTo(Number(row["pressure_m"])).Within(0.051));
        Assert.That(
            ValueOf(atC, "Fall in pressure"),
            Is.EqualTo(Number(row["intact_pressure_m"]) - Number(row["pressure_m"])).Within(0.051)
        );
        await Find("D");
        Assert.That(await TextOf("#tip"), Does.Contain("No water"));
        await Find("AB");
        Assert.That(await TextOf("#tip"), Does.Contain($"Break in AB: {outflow} runs out"));

        foreach (string mark in (string[])["damage", "waterless", "arrows"])
        {
            await Page.ClickAsync("#fit");
            string before = await MapImage();
            await Page.UncheckAsync($"#mark-{mark}");
            Assert.That(await MapImage(), Is.Not.EqualTo(before), mark);
        }

        // The tank holds 14 m³, and E draws 1 L/s: it is empty after 4 h.
        await Page.FillAsync("#hour", "1");
        Assert.That(await Page.EvaluateAsync<string[]>(PaintedTexts), Does.Contain("T empty"));
    }

    [Test]
    public async Task StudyLeadsToItsMedianBadAndAskedRealizationsAndBack()
    {
        var summary = Quake(
            "out",
            Places.Town(),
            "--repair-rate",
            "0.5",
            "--realizations",
            "21",
            "--show",
            "2",
            "--cause-sample",
            "0"
        );
        double[] indices = Column("out/realizations.csv", "si");
        await Open(isPhone: true);
        string opening = await TextOf("h1");
        async Task Follow(string link, string kind)
        {
            await Page.Locator(".views a", new() { HasText = link }).First.ClickAsync();
            await Page.Locator("body[data-ready] .kind", new() { HasText = kind }).WaitForAsync();
        }
        foreach (string key in (string[])["median_realization", "bad_realization", "shown_realization"])
        {
            int number = (int)summary[key];
            await Follow(Invariant($"realization {number},"), Invariant($"realization {number} "));
            Assert.That(await TextOf("h1"), Does.Contain(Invariant($"{100 * indices[number - 1]:F1}%")));
            Assert.That(await TextOf("#overlay-legends"), Does.Contain("leak"));
            Assert.That(await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        }
        await Follow("The whole study", "Earthquake study");
        Assert.That(await TextOf("h1"), Is.EqualTo(opening));
    }
}

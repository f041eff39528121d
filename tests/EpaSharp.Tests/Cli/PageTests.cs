using Microsoft.Playwright;

namespace EpaSharp.Tests.Cli;

internal sealed class PageTests : PageTest
{
    private void StudyTown()
    {
        string[] study = ["quake", Places.Town("study.toml"), "--realizations", "40"];
        string results = SharedResults.Folder("the town's page", empty =>
            Epasharp([.. study, "--out", empty]).Succeeded()
        );
        Directory.CreateDirectory(At("out"));
        foreach (string file in Directory.GetFiles(results))
            File.Copy(file, At($"out/{Path.GetFileName(file)}"));
    }

    [Test]
    public async Task SearchAndHoverShowTheValueOfTheTable()
    {
        StudyTown();
        await Open();
        var worst = Csv("out/cases.csv")
            .Where(row => row["treatment"] == "pressure-driven")
            .MinBy(row => Math.Round(Number(row["mean_si"]), 6));
        Assert.That(await TextOf("h1"), Does.StartWith($"{worst["hour"]} hours after"));
        Assert.That(
            await TextOf("main"),
            Does.Contain(Invariant($"pressure-driven, {100 * Number(worst["mean_si"]):F1}% of demand"))
        );
        Assert.That(
            await TextOf("#controls output"),
            Is.EqualTo($"{worst["hour"]} h"),
            "The map opens on the hour of the headline."
        );
        Assert.That(await Page.InputValueAsync("#treatment"), Is.EqualTo("1"), "And on its treatment.");
        await Page.SelectOptionAsync("#treatment", "0");
        await Page.FillAsync("#hour", "0");
        var node = Csv("out/nodes.csv").MinBy(row => Math.Abs(Number(row["serviceability"]) - 0.6));
        Assert.That(
            ValueOf(await Find(node["id"]), "Serviceability"),
            Is.EqualTo(Number(node["serviceability"])).Within(1e-5)
        );

        // The search has brought the node to the middle of the map.
        await Page.Locator("#map")
            .HoverAsync(
                new()
                {
                    Position = new() { X = 2, Y = 2 },
                }
            );
        await Page.Locator("#map").HoverAsync();
        Assert.That(await TextOf("#tip"), Does.StartWith($"Junction {node["id"]}\n"));
        Assert.That(
            ValueOf(await TextOf("#tip"), "Serviceability"),
            Is.EqualTo(Number(node["serviceability"])).Within(1e-5)
        );

        await Page.SelectOptionAsync("#treatment", "1");
        await Page.FillAsync("#hour", "1");
        Assert.That(
            ValueOf(await TextOf("#chosen p"), "Serviceability"),
            Is.EqualTo(Number(node["serviceability_pressure_driven_6h"])).Within(1e-5)
        );
        Assert.That(await Find("nowhere"), Does.Contain("No node or link"));
    }

    [Test]
    public async Task EachControlChangesTheMap()
    {
        StudyTown();
        await Open();
        Func<Task>[] actions =
        [
            () => Page.SelectOptionAsync("#treatment", "0"),
            () => Page.PressAsync("#hour", "ArrowLeft"),
            () => Page.ClickAsync("#facilities"),
            .. Enumerable
                .Range(1, await Page.Locator("#layer option").CountAsync() - 1)
                .Select(i => (Func<Task>)(() => Page.SelectOptionAsync("#layer", new SelectOptionValue { Index = i }))),
            () => Page.ClickAsync("#zoom-in"),
            () => Page.PressAsync("#map", "ArrowLeft"),
            () => Page.ClickAsync("#zoom-out"),
            () =>
                Page.DragAndDropAsync(
                    "#map",
                    "#map",
                    new()
                    {
                        TargetPosition = new() { X = 90, Y = 90 },
                    }
                ),
        ];
        List<string> images = [await MapImage()];
        foreach (var action in actions)
        {
            await action();
            images.Add(await MapImage());
        }
        Assert.That(images.Select(image => images.IndexOf(image)), Is.Unique.And.Exactly(actions.Length + 1).Items);
        await Page.ClickAsync("#fit");
        Assert.That(
            images.IndexOf(await MapImage()),
            Is.EqualTo(actions.Length - 4),
            "Fit gives the view before the zoom."
        );
    }

    [Test]
    public async Task TablesSortAndPicturesSave()
    {
        StudyTown();
        await Open();
        var table = Page.Locator("figure:visible", new() { HasText = "Worst-served nodes" });
        await table.GetByRole(AriaRole.Button, new() { Name = "Demand" }).ClickAsync();
        Assert.That(
            (await table.Locator("td:nth-child(2)").AllInnerTextsAsync()).Select(Number),
            Is.Ordered.And.Exactly(50).Items
        );
        foreach (var (button, start) in new[] { ("Save map", "PNG"), ("Save PNG", "PNG"), ("Save SVG", "svg") })
        {
            var download = await Page.RunAndWaitForDownloadAsync(() =>
                Page.GetByRole(AriaRole.Button, new() { Name = button }).First.ClickAsync()
            );
            byte[] picture = await File.ReadAllBytesAsync(await download.PathAsync());
            Assert.That(
                (System.Text.Encoding.ASCII.GetString(picture, 1, 3), picture.Length > 1000),
                Is.EqualTo((start, true))
            );
        }
    }

    [Test]
    public async Task MarkupShowsAsTextOnAPhoneWithAnAutomaticLayout()
    {
        const string Id = "</script><b>'&amp",
            Title = "</title></script><img src=x onerror=alert(1)> \"quoted\"";
        Quake(
            "out",
            Write("model.inp", $"[TITLE]\n{Title}\n{Models.OnePipe.Replace("J ", Id + " ")}"),
            "--repair-rate",
            "1",
            "--realizations",
            "20"
        );
        await Open(isPhone: true);
        Assert.That(await TextOf("header"), Does.Contain(Title));
        Assert.That(await TextOf("#layout-note"), Does.StartWith("Automatic layout"));
        Assert.That(await Find(Id), Does.StartWith($"Junction {Id}\n"));
        await Page.ClickAsync("#zoom-in");
        await Page.TapAsync("#map");
        Assert.That(new[] { await TextOf("#tip"), await TextOf("table[data-ids] td") }, Is.All.Contain(Id));
        Assert.That(await Page.Locator("html").EvaluateAsync<int>("page => page.scrollWidth"), Is.EqualTo(390));
    }

    [Test]
    public async Task HydrantIsNamedAfterItsFires()
    {
        string fires = Write("fires.csv", "id,flow_l_s,name\nJ,5,Mill\nJ,5,Barn\n");
        string model = Write("model.inp", Models.OnePipe);
        Quake("out", model, "--repair-rate", "0.1", "--realizations", "2", "--fires", fires);
        await Open();
        Assert.That(await TextOf("#legend"), Does.Contain("hydrant"));
        Assert.That(await Find("J"), Does.StartWith("Junction J (fire: Mill, Barn)\n"));
    }

    [Test]
    public async Task RunPageFollowsTheTimeAndALongRunIsThinned()
    {
        Epasharp("run", Write("model.inp", Models.VillageWith("age, complete mixing")), "--out", At("out")).Succeeded();
        await Open();
        await Page.FillAsync("#time", "5");
        var row = Csv("out/nodes.csv").Single(row => row["id"] == "D" && row["time_s"] == "18000");
        string shown = await Find("D");
        Assert.That(
            new[] { ValueOf(shown, "Pressure"), ValueOf(shown, "Water age") },
            Is.EqualTo(new[] { Number(row["pressure"]), Number(row["quality"]) }).Within(0.01).Percent
        );
        Assert.That(await Page.Locator("#chosen svg circle").CountAsync(), Is.EqualTo(25));
        Assert.That(await TextOf("header"), Does.Not.Contain("thinned"));

        Epasharp("run", Write("long.inp", Models.Village + "[TIMES]\nDURATION 4000"), "--out", At("long")).Succeeded();
        await Open("long");
        Assert.That(await TextOf("header"), Does.Contain("thinned").And.Contain("4,001"));
    }

    [Test]
    public async Task ComparePageShowsWhereRunsDiffer()
    {
        Epasharp(
                Write("rough.inp", Models.Village.Replace("300 100 120", "300 100 60")),
                At("rough.rpt"),
                At("rough.out")
            )
            .Succeeded();
        Assert.That(
            Epasharp(
                "compare",
                Write("model.inp", Models.Village),
                "--results",
                At("rough.out"),
                "--out",
                At("out")
            ).Status,
            Is.EqualTo(1)
        );
        await Open();
        Assert.That(await TextOf("h1"), Does.StartWith("The runs differ"));
        // Only F lies behind the pipe that was changed.
        Assert.That(ValueOf(await Find("F"), "Difference in head"), Is.GreaterThan(1));
        Assert.That(ValueOf(await Find("B"), "Difference in head"), Is.LessThan(0.01));
    }
}

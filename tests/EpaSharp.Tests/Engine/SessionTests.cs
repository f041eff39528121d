using EpaSharp.Hydraulics;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Simulating;
using EpaSharp.Text;

namespace EpaSharp.Tests.Engine;

/// <summary>
/// A revised session is held to a fresh run of the same model, which other tests hold to EPANET, and to closed forms.
/// The native library's tests make changes between steps beside EPANET itself.
/// </summary>
internal sealed class SessionTests
{
    private static readonly OrderedDictionary<string, Action<Session>> NewValues = new()
    {
        ["pipe"] = s => s.Set((Pipe)s.ModelLink("P2") with { Diameter = 90, Length = 500, Roughness = 95 }),
        ["minor loss"] = s => s.Set((Pipe)s.ModelLink("P1") with { MinorLoss = 30 }),
        ["closed pipe"] = s => s.Set(s.ModelLink("P3") with { Status = LinkStatus.Closed }),
        ["open pipe"] = s => s.Set(s.ModelLink("P3") with { Status = LinkStatus.Open }),
        ["leak"] = s => s.Set((Pipe)s.ModelLink("P4") with { LeakArea = 9 }),
        ["reaction"] = s => s.Set((Pipe)s.ModelLink("P1") with { BulkCoefficient = -2 }),
        ["valve"] = s => s.Set((Valve)s.ModelLink("V") with { Setting = 21, Diameter = 80 }),
        ["pump"] = s => s.Set((Pump)s.ModelLink("U") with { Speed = 1.1 }),
        ["curve"] = s => s.Set(new Curve("lift", [(33, 55)])),
        ["pattern"] = s => s.Set(new Pattern("1", [1.2, 0.4, 1])),
        ["demand"] = s => s.Set((Junction)s.ModelNode("C") with { Demands = [new Demand(1), new Demand(2)] }),
        ["watched elevation"] = s => s.Set((Junction)s.ModelNode("D") with { Elevation = 19 }),
        ["held elevation"] = s => s.Set((Junction)s.ModelNode("E") with { Elevation = 8 }),
        ["emitter"] = s => s.Set((Junction)s.ModelNode("C") with { EmitterCoefficient = 0.2 }),
        ["source"] = s => s.Set(s.ModelNode("A") with { Source = new QualitySource(SourceType.Setpoint, 3) }),
        ["tank"] = s => s.Set((Tank)s.ModelNode("T") with { Elevation = 47, InitialLevel = 4, Diameter = 11 }),
        ["reservoir"] = s => s.Set(new Reservoir("R", 7)),
        ["multiplier"] = s =>
            s.Network = s.Network with { Options = s.Network.Options with { DemandMultiplier = 0.7 } },
        ["times"] = s =>
            s.Network = s.Network with { Times = s.Network.Times with { PatternStep = TimeSpan.FromHours(3) } },
        ["no controls"] = s => s.Network = s.Network with { Controls = [], Rules = [] },
        ["units"] = s => s.Network = s.Network.ConvertTo(FlowUnits.Gpm),
    };

    [TestCase("controls")]
    [TestCase("rules")]
    [TestCase("every valve")]
    [TestCase("leakage")]
    [TestCase("pressure-driven demand")]
    [TestCase("first-order decay")]
    [TestCase("volume curve and overflow")]
    public void NewValuesGiveAFreshRunsResultsWithNoRecompilation(string feature)
    {
        var session = new Session(InpFile.Parse(Models.VillageWith(feature)));
        Course(session);
        foreach (var (name, change) in NewValues)
        {
            change(session);
            session.Restart();
            var fresh = Course(new Session(session.Network));
            Assert.That(Course(session), Is.EqualTo(fresh).Within(1e-6), name);
        }
        Assert.That(session.Compilations, Is.EqualTo(1));
    }

    [TestCase("every valve")]
    [TestCase("leakage")]
    [TestCase("pressure-driven demand")]
    public void NewValuesActAtTheNextSolveWithNoRestart(string feature)
    {
        static double[] Heads(Session session)
        {
            session.Solve();
            return [.. session.Network.Nodes.Select(node => session.GetNode(node.Id).HeadMetres)];
        }
        var session = new Session(InpFile.Parse(Models.VillageWith(feature)));
        session.Solve();
        foreach (var (name, change) in NewValues)
        {
            change(session);
            Assert.That(Heads(session), Is.EqualTo(Heads(new Session(session.Network))).Within(1e-3), name);
        }
    }

    [Test]
    public void ARestartForgetsASolveThatRanAway(
        [Values("every valve", "leakage", "pressure-driven demand")] string feature
    )
    {
        var model = InpFile.Parse(Models.VillageWith(feature));
        var session = new Session(model with { Options = model.Options with { Trials = 1 } });
        session.Set((Junction)session.ModelNode("C") with { Demands = [new Demand(1e200)] });
        Assert.Throws<NoSolutionException>(session.Solve);
        session.Network = model;
        session.Restart();
        Assert.That(Course(session), Is.EqualTo(Course(new Session(model))).Within(1e-6));
    }

    /// <summary>In steady flow, the age at a pipe's end is its volume over the flow.</summary>
    [Test]
    public void WaterTakesTheTimeThatAPipesNewSizeGives()
    {
        var session = new Session(
            InpFile.Parse(Models.OnePipe + "QUALITY AGE\n[TIMES]\nDURATION 8\nQUALITY TIMESTEP 0:01")
        );
        do
        {
            if (session.Time == TimeSpan.FromHours(3))
                session.Set((Pipe)session.ModelLink("P") with { Diameter = 200 });
            session.Solve();
        } while (session.Advance());
        double hours = Math.PI * 0.1 * 0.1 * 1000 / 0.010 / 3600;
        Assert.That(session.GetNode("J").Quality, Is.EqualTo(hours).Within(0.03));
    }

    [Test]
    public void AnyNumberOfNewElementsCostsOneCompilationAndLinearMemory()
    {
        static long BytesToBuild(int junctions)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            var session = new Session(InpFile.Parse(Models.OnePipe));
            session.Solve();
            for (int i = 0; i < junctions; i++)
            {
                session.Set(new Junction($"J{i}", 0));
                session.Set(new Pipe($"P{i}", i == 0 ? "J" : $"J{i - 1}", $"J{i}", 10, 100, 120));
            }
            session.Solve();
            Assert.That(session.Compilations, Is.EqualTo(2));
            // No water flows along the new branch, so its far end has the head of its start.
            Assert.That(
                session.GetNode($"J{junctions - 1}").HeadMetres,
                Is.EqualTo(session.GetNode("J").HeadMetres).Within(1e-4)
            );
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
        Assert.That(BytesToBuild(25_000), Is.LessThan(15 * BytesToBuild(2_500)));
    }

    [Test]
    public void HeadLossFollowsHazenWilliamsWhenAPipeIsResizedBetweenSolves()
    {
        var session = new Session(InpFile.Parse(Models.OnePipe));
        session.Solve();
        double wide = session.GetLink("P").HeadLossMetres;
        session.Set((Pipe)session.ModelLink("P") with { Diameter = 150 });
        session.Solve();
        Assert.That(session.GetLink("P").HeadLossMetres / wide, Is.EqualTo(Math.Pow(2, 4.871)).Within(1e-4));
    }

    [Test]
    public void InitialValuesActAtTimeZeroAndLaterWaitForARestart()
    {
        var session = new Session(InpFile.Parse(Models.Village));
        session.Operate(new LinkAction("P4", LinkStatus.Closed));
        session.Set((Tank)session.ModelNode("T") with { InitialLevel = 5 });
        session.Solve();
        Assert.That(session.GetNode("T").PressureMetres, Is.EqualTo(5).Within(1e-9));
        Assert.That(session.GetLink("P4").Status, Is.EqualTo(LinkStatus.Closed));

        session.Advance();
        session.SetLevel("T", 1.5);
        session.Set(session.ModelLink("P3") with { Status = LinkStatus.Closed });
        session.Operate(new LinkAction("V", LinkStatus.Active, Setting: 12));
        session.Solve();
        Assert.That(session.GetNode("T").PressureMetres, Is.EqualTo(1.5).Within(1e-9));
        Assert.That(session.GetNode("E").PressureMetres, Is.EqualTo(12).Within(1e-4));
        Assert.That(session.GetLink("P3").Status, Is.EqualTo(LinkStatus.Open));

        session.Restart();
        session.Solve();
        Assert.That(session.GetLink("P3").Status, Is.EqualTo(LinkStatus.Closed));
        Assert.That(session.GetLink("P4").Status, Is.EqualTo(LinkStatus.Open));
        Assert.That(session.GetNode("E").PressureMetres, Is.EqualTo(25).Within(1e-4));
    }

    [Test]
    public void ResultsAreThoseOfTheLastSolveWhateverIsChangedAfterIt()
    {
        var session = new Session(InpFile.Parse(Models.Village));
        Assert.That(session.IsReportTime);
        session.Solve();
        var solved = (session.GetLink("P1"), session.GetLink("U"), session.GetNode("T"));
        session.Set((Pipe)session.ModelLink("P1") with { Diameter = 100 });
        session.Operate(new LinkAction("U", LinkStatus.Closed));
        session.SetLevel("T", 1);
        Assert.That((session.GetLink("P1"), session.GetLink("U"), session.GetNode("T")), Is.EqualTo(solved));
        session.Solve();
        Assert.That(session.GetLink("U").FlowLitresPerSecond, Is.Zero);
    }

    [Test]
    public void ANewLayoutNeverUndoesAnOperationSilently()
    {
        var session = new Session(InpFile.Parse(Models.Village));
        session.Operate(new LinkAction("U", LinkStatus.Closed));
        session.Set(new Pipe("P9", "A", "D", 100, 100, 100));
        Assert.That(Assert.Throws<InvalidOperationException>(session.Solve).Message, Does.Contain("Restart"));
        session.Restart();
        session.RemoveLink("P9");
        Assert.DoesNotThrow(session.Solve);
    }

    [Test]
    public void APipeDoesNotInheritTheStateOfATwinThatWasRemoved()
    {
        var session = new Session(InpFile.Parse(Models.OnePipe + "[PIPES]\nQ R J 1000 300 120\n[TIMES]\nDURATION 2"));
        session.Solve();
        session.Advance();
        session.Operate(new LinkAction("P", LinkStatus.Closed));
        session.RemoveLink("P");
        session.Set(new Pipe("S", "R", "J", 1000, 300, 120));
        Assert.Throws<InvalidOperationException>(session.Solve);
    }

    [Test]
    public void ALevelSetAtTheStartGivesTheQualityOfThatInitialLevel()
    {
        var operated = new Session(InpFile.Parse(Models.VillageWith("first-order decay")));
        var built = new Session(operated.Network);
        operated.SetLevel("T", 0.5);
        operated.Set(operated.ModelNode("A") with { Tag = "Taken in after the level" });
        built.Set((Tank)built.ModelNode("T") with { InitialLevel = 0.5 });
        Assert.That(Course(operated), Is.EqualTo(Course(built)).Within(1e-6));
    }

    /// <summary>In an hour, 36 m³ at 1 mg/L mix into what the tank holds.</summary>
    [TestCase(10, 4)]
    [TestCase(20, null)]
    public void InflowMixesIntoATanksNewVolume(double diameter, double? level)
    {
        const string Filling =
            "[JUNCTIONS]|J 0 -10|[TANKS]|T 0 1 0 5 10|[PIPES]|P J T 0.01 100 120|[SOURCES]|J CONCEN 1|[TIMES]|DURATION 2|[OPTIONS]|UNITS LPS|QUALITY Salt";
        var session = new Session(InpFile.Parse(Filling.Replace('|', '\n')));
        session.Solve();
        session.Advance();
        session.Set((Tank)session.ModelNode("T") with { Diameter = diameter });
        if (level is not null)
            session.SetLevel("T", level.Value);
        session.Solve();
        var before = session.GetNode("T");
        double volume = Math.PI / 4 * diameter * diameter * before.PressureMetres;
        session.Advance();
        session.Solve();
        double mixed = (before.Quality * volume + 36) / (volume + 36);
        Assert.That(session.GetNode("T").Quality, Is.EqualTo(mixed).Within(1e-4));
    }

    [Test]
    public void AWarningOfATimeThatIsSolvedAgainDoesNotRecur()
    {
        var session = new Session(InpFile.Parse(Models.OnePipe.Replace("J 0 10", "J 70 10")));
        session.Solve();
        session.Solve();
        Assert.That(session.Warnings.Single(), Does.Not.Contain("recurs"));
    }

    [Test]
    public void AMistakeIsRefusedAndTheRunGoesOnOnceItIsMended()
    {
        var session = new Session(InpFile.Parse(Models.Village));
        session.Solve();
        session.Advance();
        var time = session.Time;
        var sound = session.Network;
        (Action Spoil, string Cause)[] mistakes =
        [
            (() => session.Set((Pipe)session.ModelLink("P1") with { Diameter = double.NaN }), "diameter of pipe P1"),
            (() => session.Set(new Curve("lift", [(0, 10), (5, 20)])), "must fall as flow rises"),
            (() => session.Set(new Pattern("1", [])), "no multipliers"),
            (() => session.Set(new Junction("B", 1) { Demands = [new Demand(1, "nite")] }), "pattern \"nite\""),
            (() => session.Set((Tank)session.ModelNode("T") with { MaxLevel = 1 }), "outside its levels"),
            (() => session.Network = sound with { Options = sound.Options with { Trials = 0 } }, "number of trials"),
        ];
        foreach (var (spoil, cause) in mistakes)
        {
            spoil();
            Assert.That(Assert.Throws<InputException>(session.Solve).Message, Does.Contain(cause));
            session.Network = sound;
        }
        session.Solve();
        Assert.That(session.Time, Is.EqualTo(time));
    }

    [Test]
    public void CallsOutOfOrderAreRefused()
    {
        var session = new Session(InpFile.Parse(Models.Village));
        Assert.Throws<InvalidOperationException>(() => session.GetNode("A"));
        Assert.Throws<InvalidOperationException>(() => session.Advance());
        session.Solve();
        session.Advance();
        Assert.Throws<InvalidOperationException>(
            () => session.GetLink("P1"),
            "the tanks have moved, and the flows not"
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => session.SetLevel("T", 7));
        Assert.Throws<ArgumentException>(() => session.SetLevel("R", 1));
        Assert.Throws<InputException>(() => session.Operate(new LinkAction("U", LinkStatus.Active, Setting: -1)));
        Assert.That(Assert.Throws<KeyNotFoundException>(() => session.ModelLink("P11")).Message, Does.Contain("P11"));

        session.Set(new Pipe("P9", "A", "D", 100, 100, 100));
        Assert.That(Assert.Throws<InvalidOperationException>(session.Solve).Message, Does.Contain("Restart"));
        session.Restart();
        session.Solve();
        Assert.That(session.GetLink("P9").FlowLitresPerSecond, Is.Positive);
    }

    [Test]
    public void ATimeWithNoSolutionHasNoResults()
    {
        var model = InpFile.Parse(Models.Village);
        var session = new Session(model with { Options = model.Options with { Trials = 1 } });
        Assert.Throws<NoSolutionException>(session.Solve);
        Assert.Throws<InvalidOperationException>(() => session.GetNode("A"));
        Assert.Throws<InvalidOperationException>(() => session.Advance());
    }

    /// <summary>The time, and every head, quality and flow, at each step to the end.</summary>
    private static List<double> Course(Session session)
    {
        var values = new List<double>();
        do
        {
            session.Solve();
            values.Add(session.Time.TotalSeconds);
            var nodes = session.Network.Nodes.Select(node => session.GetNode(node.Id));
            values.AddRange(nodes.SelectMany(node => new[] { node.HeadMetres, node.Quality }));
            values.AddRange(session.Network.Links.Select(link => session.GetLink(link.Id).FlowLitresPerSecond));
        } while (session.Advance());
        return values;
    }
}

using EpaSharp.Native.Projects;
using static EpaSharp.NativeTests.Support.Parameter;

namespace EpaSharp.NativeTests.Exports;

/// <summary>Every function is called with sound arguments but for one, and must answer with one of EPANET's codes.</summary>
internal sealed class EveryExportTests
{
    private const int NoNetwork = 102;
    private const int IllegalParameter = 251;

    /// <summary>Those that need no open model, or have nothing to do without one.</summary>
    private static readonly string[] WorkWhenClosed =
    [
        .. "createproject getversion geterror init open openX runproject close".Split(' '),
        .. "setreportcallback setreportcallbackuserdata setstatusreport copyreport clearreport".Split(' '),
        .. "getstatistic getnodevalues getlinkvalues".Split(' '),
    ];

    /// <summary>Those to which a null text is an empty one.</summary>
    private static readonly string[] TakeNullText =
    [
        .. "settitle setcomment settag setjuncdata settankdata adddemand setdemandname setqualtype".Split(' '),
    ];

    /// <summary>In these, the last number is the size of an array, which C gives no way to check.</summary>
    private static readonly string[] TakeLength = ["geterror", "setpattern", "setcurve", "setvertices"];

    private readonly List<string> failures = [];

    public enum Stage
    {
        Closed,
        Opened,
        InHydraulics,
        InQuality,
    }

    [TearDown]
    public void ReportFailures() => Assert.That(failures, Is.Empty, string.Join('\n', failures));

    [Test]
    public void NullStaleAndMadeUpHandlesAreRefused()
    {
        using var stale = Toolkit.Ours(SmallModel.Text);
        stale.Ok("deleteproject");
        using var younger = Toolkit.Ours(SmallModel.Text);
        foreach (var function in Function.All.Values.Where(function => function.TakesHandle))
        {
            foreach (nint handle in (nint[])[0, 1, -1, stale.Handle, younger.Handle + (1 << 27)])
            {
                int expected = function.Name == "deleteproject" ? -1 : NoNetwork;
                Expect(younger, function, 0, handle, code => code == expected);
            }
        }
        Assert.That(younger.Ok("getcount", EN.NODECOUNT).Int, Is.EqualTo(5));
    }

    [Test]
    public void ClosedProjectRefusesWhatNeedsAModel([Values] Style style)
    {
        using var toolkit = Toolkit.Ours(SmallModel.Text, style);
        foreach (var function in FunctionsOf(style))
        {
            Reach(toolkit, Stage.Closed);
            bool works = WorkWhenClosed.Contains(function.Name);
            Expect(toolkit, function, -1, null, code => works ? code == 0 : code > 100 && IsEpanets(code));
        }
    }

    [TestCase(Style.Handle, Stage.Opened)]
    [TestCase(Style.Handle, Stage.InHydraulics)]
    [TestCase(Style.Twin, Stage.InQuality)]
    public void AnyCallMayComeAtAnyTime(Style style, Stage stage)
    {
        using var toolkit = Toolkit.Ours(SmallModel.Text, style);
        foreach (var function in FunctionsOf(style))
        {
            Reach(toolkit, stage);
            Expect(toolkit, function, -1, null, IsEpanets);
            GoOn(toolkit, function.Symbol);
        }
    }

    [Test]
    public void NullPointersAreRefused([Values] Style style)
    {
        bool IsPointer(Parameter kind) => kind is not (Whole or Time or Real or Coordinate or Address);
        Sweep(
            style,
            Stage.InQuality,
            kind => IsPointer(kind) ? [null] : [],
            (function, code) => code > 100 || TakeNullText.Contains(function.Name)
        );
        Assert.That(Library.Ours.CallRaw("EN_getversion", (nint)0), Is.EqualTo(IllegalParameter));
    }

    [Test]
    public void NaNAndInfinityAreRefused(
        [Values] Style style,
        [Values(Stage.Opened, Stage.InHydraulics)] Stage stage
    ) =>
        Sweep(
            style,
            stage,
            kind =>
                kind switch
                {
                    Real or Coordinate => [double.NaN, double.PositiveInfinity, double.NegativeInfinity],
                    Reals or Coordinates => [new[] { double.NaN }, new[] { double.PositiveInfinity }],
                    _ => [],
                },
            (_, code) => code > 100
        );

    [Test]
    public void ExtremeNumbersDoNoHarm([Values(Stage.Opened, Stage.InHydraulics)] Stage stage) =>
        Sweep(
            Style.Handle,
            stage,
            kind =>
                kind switch
                {
                    Whole or InOutWhole => [int.MinValue, -1, 0, 1000, int.MaxValue],
                    Time => [long.MinValue, -1L, 0L, (long)int.MaxValue, long.MaxValue],
                    Real or Coordinate => [double.MinValue, 0.0, double.Epsilon, double.MaxValue],
                    _ => [],
                },
            (_, _) => true
        );

    [Test]
    public void OddTextsDoNoHarm() =>
        Sweep(
            Style.Handle,
            Stage.Opened,
            kind =>
                kind switch
                {
                    InText => ["", " ", "\n", ";\"", "%s%n{0}", new string('x', 70_000), new byte[] { 0xFF, 0xC3 }],
                    FileName => [Path.GetTempPath(), Path.Combine(Path.GetTempPath(), new string('x', 70_000))],
                    _ => [],
                },
            (_, _) => true
        );

    private static bool IsEpanets(int code) => code is (>= 0 and <= 6) or (> 101 and < 310);

    private static IEnumerable<Function> FunctionsOf(Style style) =>
        Function.All.Values.Where(function =>
            function.IsTwin == (style == Style.Twin) && function.Name != "deleteproject"
        );

    private static void Reach(Toolkit toolkit, Stage stage)
    {
        toolkit.Ok("open", Toolkit.ModelFile, Toolkit.ReportFile, "");
        if (stage == Stage.Closed)
            toolkit.Ok("close");
        if (stage >= Stage.InHydraulics)
        {
            toolkit.Ok("openH");
            toolkit.Ok("initH", EN.NOSAVE);
            toolkit.Ok("runH");
        }
        if (stage == Stage.InQuality)
        {
            toolkit.Ok("openQ");
            toolkit.Ok("initQ", EN.NOSAVE);
            toolkit.Ok("runQ");
        }
    }

    private static object Sound(Toolkit toolkit, Function function, int position) =>
        function.Parameters[position] switch
        {
            Address => position == 0 && function.TakesHandle ? toolkit.Handle : 0,
            Whole when function.Name == "geterror" => 102,
            Whole or InOutWhole or OutWhole => 1,
            Time or OutTime => 1L,
            Real or Coordinate or OutReal or OutCoordinate => 1.0,
            Reals or Coordinates or OutReals => new double[] { 1, 2, 3, 4, 5 },
            InText => position % 2 == 0 ? "J1" : "Day",
            OutText => "",
            FileName when ReadsModel(function, position) => toolkit.PathOf(Toolkit.ModelFile),
            FileName => toolkit.PathOf($"file{position}"),
            _ => (object)(nint)0,
        };

    private static bool ReadsModel(Function function, int position) =>
        function.Name is "open" or "openX" or "runproject" && position == (function.TakesHandle ? 1 : 0);

    private static string Explanation(Toolkit toolkit) => toolkit.Ok("EN_geterror", LastError.Query, EN.MAXMSG).Text;

    private void Sweep(Style style, Stage stage, Func<Parameter, object[]> oddValues, Func<Function, int, bool> isRight)
    {
        using var toolkit = Toolkit.Ours(SmallModel.Text, style);
        Reach(toolkit, stage);
        var calls =
            from function in FunctionsOf(style)
            from position in Enumerable.Range(0, function.Parameters.Length)
            from value in oddValues(function.Parameters[position])
            let isLength = TakeLength.Contains(function.Name) && position == function.Parameters.Length - 1
            where !(isLength && value is int and > 0)
            select (function, position, value);
        foreach (var (function, position, value) in calls)
        {
            int code = Expect(toolkit, function, position, value, code => IsEpanets(code) && isRight(function, code));
            bool mayHaveChanged = code <= 100 && !function.Name.StartsWith("get", StringComparison.Ordinal);
            if (mayHaveChanged)
                GoOn(toolkit, $"{function.Symbol} with {value} at {position}");
            if (mayHaveChanged || function.Parameters.Contains(FileName))
                Reach(toolkit, stage);
        }
    }

    /// <summary>Makes a call with one argument replaced, or none if the position is negative.</summary>
    private int Expect(Toolkit toolkit, Function function, int position, object value, Func<int, bool> isRight)
    {
        object[] values =
        [
            .. function.Parameters.Select((_, each) => each == position ? value : Sound(toolkit, function, each)),
        ];
        using var memory = new CallMemory(function.IsTwin);
        int code = Library.Ours.CallRaw(function.Symbol, [.. function.Parameters.Zip(values, memory.Pass)]);
        if (!isRight(code))
        {
            var shown = values.Select(each => string.Concat(Reply.Show(each).Take(30)));
            failures.Add($"{function.Symbol}({string.Join(", ", shown)}) gave {code}. {Explanation(toolkit)}");
        }
        return code;
    }

    /// <summary>Whatever a call has let in must not trip those that follow.</summary>
    private void GoOn(Toolkit toolkit, string after)
    {
        foreach (string name in "nextH runH closeH openH initH runH openQ initQ runQ nextH stepQ".Split(' '))
        {
            object[] inputs = name.StartsWith("init", StringComparison.Ordinal) ? [EN.NOSAVE] : [];
            if (!IsEpanets(toolkit.Call(name, inputs).Code))
                failures.Add($"{name} after {string.Concat(after.Take(60))}: {Explanation(toolkit)}");
        }
    }
}

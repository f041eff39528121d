namespace EpaSharp.NativeTests.Sequences;

/// <summary>Makes calls on both libraries, but for those that are <see cref="Avoided"/>, and compares all that follows from each.</summary>
internal sealed class Player : IDisposable
{
    private const string SavedModel = "saved.inp";

    /// <summary>A result may differ by this part of the largest value of its kind in the network.</summary>
    private const double HydraulicShare = 1e-4;

    /// <summary>Wider, because a rounding can decide whether two parcels of water are merged.</summary>
    private const double QualityShare = 5e-3;

    private readonly Pair both;
    private readonly Tally tally;

    public Player(string model, Tally tally)
    {
        this.tally = tally;
        both = new Pair(model);
        Model = new ModelView(both.Ours);
    }

    public ModelView Model { get; }

    public Progress Progress { get; private set; } = new();

    public List<Call> Played { get; } = [];

    /// <summary>Gives whether the call was made and succeeded.</summary>
    public bool Play(Call call)
    {
        if (Avoided.Covers(call, Model, Progress))
            return false;
        Played.Add(call);
        switch (call.Name)
        {
            case Call.ReadAll:
                Read(Readings.Data(Model));
                return true;
            case Call.Reopen:
                return Reopen(call);
            default:
                return Make(call);
        }
    }

    public void Dispose() => both.Dispose();

    private bool Make(Call call, bool readsResults = true)
    {
        if (call.Is("solveH") && !Rehearse())
            return false;
        var actual = both.Ours.Call(call.Name, call.Inputs);
        var expected = both.Epanet.Call(call.Name, call.Inputs);
        bool savesWholeRun = call.Is("solveQ", "saveH") && Progress.IsFreshlySolved;
        int edits = Progress.Edits.Count;
        Progress.Follow(call, expected);
        if (call.Is("open", "close") || Progress.Edits.Count > edits)
            Model.Forget();
        tally.Edits += Progress.Edits.Count - edits;
        if (call.Is("openH", "solveH") && !expected.IsError)
            Progress.IsAdrift = false;
        if (call.Is("runH") && !new Soundness(both.Epanet, Model).OfStep(expected))
        {
            Progress.IsAdrift = true;
            tally.RunsAdrift++;
            return false;
        }
        if (IsASecondOff(call, actual, expected) || (call.Is("runH") && Model.Nodes(EN.TANK).Any(StraddlesEmpty)))
        {
            Progress.IsAdrift = true;
            tally.StepsASecondOff++;
            return false;
        }
        Compare(call, actual, expected);
        if (call.Is("nextH") && !expected.IsError)
            tally.StepLengths++;
        if (call.Is("runH"))
        {
            Progress.DriedTanks.UnionWith(Model.DryTanks);
            Progress.SpilledTanks.UnionWith(Model.FullTanks.Where(tank => Model.Node(tank, EN.CANOVERFLOW) > 0));
        }
        if (expected.IsError || !readsResults)
            return !expected.IsError;
        if (call.Is("runH", "solveH"))
        {
            Read(Readings.Hydraulics());
            Progress.OpenLinks = Model.OpenLinks;
            Progress.FullTanks = Model.FullTanks;
            tally.HydraulicSteps++;
        }
        if (call.Is("runQ", "stepQ", "solveQ"))
        {
            Read(Readings.Quality());
            tally.QualitySteps++;
        }
        if (savesWholeRun)
            CompareSavedRuns(call);
        return true;
    }

    /// <summary>Steps through a run that is about to be solved in one call, which would hide a step that goes adrift.</summary>
    private bool Rehearse()
    {
        if (!Make(new Call("openH")))
            return true;
        bool goesOn = Make(new Call("initH", EN.NOSAVE));
        while (goesOn && Progress.Hydraulics != Stage.Ended)
            goesOn = Make(new Call("runH"), readsResults: false) && Make(new Call("nextH"));
        Make(new Call("closeH"));
        return goesOn;
    }

    private void CompareSavedRuns(Call call)
    {
        foreach (var (actual, expected) in SavedRun.Read(both.Ours).Zip(SavedRun.Read(both.Epanet)))
        {
            var tolerance = new Tolerance(1e-3 * (1 + expected.DefaultIfEmpty().Max(Math.Abs)), 0);
            if (!Pair.Agree(new Reply(0, [actual]), new Reply(0, [expected]), tolerance))
                throw new DifferenceException(
                    call,
                    $"  ours:   saved [{Reply.Show(actual)}]\n  EPANET: saved [{Reply.Show(expected)}]"
                );
            tally.Values += expected.Length;
        }
    }

    /// <summary>The time until a tank reaches a level is rounded to seconds, and may lie at a half.</summary>
    private static bool IsASecondOff(Call call, Reply actual, Reply expected)
    {
        if (!(call.Is("nextH") || Readings.SeeksEvent(call)) || actual.Code != expected.Code)
            return false;
        long[] steps = [.. actual.Outputs.Concat(expected.Outputs).OfType<long>().Order()];
        // A time that rounds to 0 does not end a step.
        return steps[1] - steps[0] == 1 || (steps[0] == 1 && steps[1] > 1);
    }

    /// <summary>
    /// A step that empties a tank ends on a whole second. If that leaves a drop, both libraries draw on the tank for one more step,
    /// so they part when the time lies so near a whole second that only one of them has the drop.
    /// </summary>
    private bool StraddlesEmpty(int tank)
    {
        const double least = 1e-9;
        double most = 1e-4 * Model.Metre;
        double empty = Model.Node(tank, EN.ELEVATION) + Model.Node(tank, EN.MINLEVEL);
        double ours = Model.Node(tank, EN.HEAD) - empty;
        double epanets = both.Epanet.Ok("getnodevalue", tank, EN.HEAD).Value - empty;
        // A level cannot fall below the start of a volume curve.
        double passed = Model.Node(tank, EN.VOLCURVE) > 0 ? least : -least;
        return Math.Min(ours, epanets) < passed && Math.Max(ours, epanets) > least && Math.Abs(ours - epanets) < most;
    }

    private void Read(IEnumerable<Call> calls)
    {
        foreach (var call in calls.Where(call => !Avoided.Covers(call, Model, Progress)))
            Compare(call, both.Ours.Call(call.Name, call.Inputs), both.Epanet.Call(call.Name, call.Inputs));
    }

    private void Compare(Call call, Reply actual, Reply expected)
    {
        if (actual.Outputs is [double[] ours] && expected.Outputs is [double[] epanets])
        {
            foreach (int index in Avoided.Elements(call, Model, Progress))
            {
                ours[index - 1] = 0;
                epanets[index - 1] = 0;
            }
        }
        if (!Pair.Agree(actual, expected, ToleranceOf(call, expected)))
            throw new DifferenceException(call, $"  ours:   {actual}\n  EPANET: {expected}");
        if (expected.IsError)
            tally.Refusals++;
        else
            tally.Values += expected.Outputs.Sum(output => output is double[] values ? values.Length : 1);
    }

    private Tolerance ToleranceOf(Call call, Reply expected)
    {
        if (!Readings.IsResult(call))
            return Tolerance.Data;
        if (call.Is("getstatistic") && call.Index == EN.ITERATIONS)
            return new Tolerance(2, 0);
        if (expected.Outputs is not [double[] { Length: > 0 } values])
            return new Tolerance(Readings.IsQuality(call) ? 0.05 : 0.01, 0.01);
        double share = Readings.IsQuality(call) ? QualityShare : HydraulicShare;
        bool isFlow =
            call.ReadsLinks(EN.FLOW, EN.LINK_LEAKAGE)
            || (
                Readings.IsHydraulic(call)
                && call.Is("getnodevalues")
                && !call.ReadsNodes(EN.HEAD, EN.PRESSURE, EN.TANKVOLUME)
            );
        double least = isFlow ? 0.01 * Model.LitrePerSecond : 3e-3;
        if (call.ReadsNodes(EN.TANKVOLUME))
            least = 0.1 * Math.Pow(Model.Metre, 3);
        return new Tolerance(least + share * values.Max(Math.Abs), 0);
    }

    /// <summary>Our saved file must give, in both libraries, the run that the edited projects gave.</summary>
    private bool Reopen(Call call)
    {
        var before = Make(new Call("solveH")) ? HeadsById() : [];
        if (before.Count == 0)
            return false;
        both.Ours.Ok("saveinpfile", SavedModel);
        File.Copy(both.Ours.PathOf(SavedModel), both.Epanet.PathOf(SavedModel), overwrite: true);
        Make(new Call("close"));
        Progress = Progress.Reopened();
        if (!Make(new Call("open", SavedModel, Toolkit.ReportFile, Toolkit.ResultsFile)))
            throw new DifferenceException(call, "  Neither library opens the saved file:\n" + Refusal());
        if (!Make(new Call("solveH")))
            return false;
        foreach (var (id, head) in HeadsById())
        {
            if (Math.Abs(head - before[id]) > 0.02 * Model.Metre)
                throw new DifferenceException(
                    call,
                    Invariant($"  The last head at {id} was {before[id]}, and is {head}.")
                );
        }
        return true;
    }

    private string Refusal()
    {
        both.Epanet.Call("close");
        return string.Join(
            '\n',
            both.Epanet.Read(Toolkit.ReportFile).Split('\n').SkipWhile(line => !line.Contains("Error")).Take(2)
        );
    }

    private Dictionary<string, double> HeadsById() =>
        Model
            .Indices(EN.NODECOUNT)
            .ToDictionary(node => Model.Text("getnodeid", node), node => Model.Node(node, EN.HEAD));
}

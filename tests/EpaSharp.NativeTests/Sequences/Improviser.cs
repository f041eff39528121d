namespace EpaSharp.NativeTests.Sequences;

/// <summary>Makes up one sequence as it is played: edits, and runs in each of EPANET's styles with more edits between their steps.</summary>
internal sealed class Improviser
{
    private const int Episodes = 7;
    private const int MostSteps = 30;
    private const string HydraulicsFile = "saved.hyd";

    private readonly Player player;
    private readonly Dice dice;
    private readonly ModelView model;
    private readonly Func<IEnumerable<Call>>[] valueEdits;
    private readonly Func<IEnumerable<Call>>[] layoutEdits;

    public Improviser(Player player, Random random)
    {
        this.player = player;
        model = player.Model;
        dice = new Dice(random, model);
        var nodes = new NodeEdits(dice, model);
        var links = new LinkEdits(dice, model);
        var operation = new OperationEdits(dice, model);
        var settings = new SettingEdits(dice, model);
        valueEdits =
        [
            nodes.Junction,
            nodes.Junction,
            nodes.Tank,
            nodes.Tank,
            nodes.VolumeCurve,
            nodes.Reservoir,
            nodes.Quality,
            nodes.Quality,
            nodes.Label,
            links.Pipe,
            links.Pipe,
            links.Status,
            links.Status,
            links.Pump,
            links.Valve,
            links.Label,
            operation.Pattern,
            operation.Curve,
            operation.Control,
            operation.Control,
            operation.Rule,
            operation.Rule,
            settings.Option,
            settings.Option,
            settings.Time,
            settings.Units,
            settings.Analysis,
        ];
        layoutEdits = [nodes.Add, nodes.Add, nodes.Delete, links.Add, links.Add, links.Retype, links.MoveOrDelete];
    }

    public void Play()
    {
        for (int episode = 0; episode < Episodes; episode++)
        {
            for (int edits = dice.From(1, 5); edits > 0; edits--)
                Edit(layoutShare: 0.25);
            if (dice.Chance(0.2))
                Do(Call.ReadAll);
            dice.OneOf(StepHydraulics, StepHydraulics, StepHydraulics, QualityAfterHydraulics, StepBoth, Reopen)();
        }
        Do(Call.ReadAll);
    }

    private bool Do(string name, params object[] inputs) => player.Play(new Call(name, inputs));

    private void Edit(double layoutShare)
    {
        foreach (var call in dice.OneOf(dice.Chance(layoutShare) ? layoutEdits : valueEdits)())
            player.Play(call);
        player.Play(Question());
    }

    /// <summary>What may happen between two calls of a run.</summary>
    private void Interrupt()
    {
        if (dice.Chance(0.12))
            Edit(layoutShare: 0.03);
        if (dice.Chance(0.15))
            player.Play(Question());
        if (dice.Chance(0.01))
            Do(
                dice.OneOf(
                    "openH",
                    "runH",
                    "nextH",
                    "closeH",
                    "saveH",
                    "openQ",
                    "runQ",
                    "nextQ",
                    "stepQ",
                    "closeQ",
                    "solveQ",
                    "report"
                )
            );
    }

    private Call Question()
    {
        int node = dice.Index(EN.NODECOUNT);
        int link = dice.Index(EN.LINKCOUNT);
        int kind = dice.From(EN.NODE, EN.LINK);
        int pattern = dice.Index(EN.PATCOUNT);
        return dice.OneOf(
            new Call("getnodevalue", node, dice.Code(EN.ELEVATION, EN.FULLDEMAND)),
            new Call("getlinkvalue", link, dice.Code(EN.DIAMETER, EN.VALVE_TYPE)),
            dice.OneOf([.. Readings.Hydraulics(), .. Readings.Quality()]),
            new Call("getstatistic", dice.Code(EN.ITERATIONS, EN.LEAKAGELOSS)),
            new Call("gettimeparam", dice.OneOf(Readings.Clocks)),
            new Call("timetonextevent"),
            dice.OneOf(
                new Call(dice.OneOf("getcomment", "gettag", "getresultindex"), kind, kind == EN.NODE ? node : link),
                new Call("getcoord", node),
                new Call("getdemandindex", node, dice.OneOf("", "homes", "works")),
                new Call("getvertexcount", link),
                new Call("getvertex", link, dice.Code(1, 2)),
                new Call(dice.OneOf("getpumptype", "getheadcurveindex"), dice.Link(EN.PUMP)),
                new Call("getcurvetype", dice.Index(EN.CURVECOUNT)),
                new Call("getcurvevalue", dice.Index(EN.CURVECOUNT), dice.Code(1, 3)),
                new Call("getpatternvalue", pattern, dice.Code(1, model.Whole("getpatternlen", pattern)))
            )
        );
    }

    /// <summary>Gives whether the call succeeded and its run goes on.</summary>
    private bool Step(string name)
    {
        Interrupt();
        var stage = () => name[^1] == 'H' ? player.Progress.Hydraulics : player.Progress.Quality;
        return Do(name) && stage() != Stage.Ended;
    }

    private void Repeat(Func<bool> step)
    {
        int steps = dice.Chance(0.3) ? 2 * MostSteps : dice.From(1, MostSteps / 2);
        while (steps > 0 && step())
            steps--;
    }

    private void StepHydraulics()
    {
        if (!Do("openH"))
            return;
        do
        {
            Interrupt();
            Do("initH", dice.OneOf(EN.NOSAVE, EN.SAVE, EN.INITFLOW, EN.SAVE_AND_INIT));
            Repeat(() => Step("runH") && Step("nextH"));
            Edit(layoutShare: 0);
        } while (dice.Chance(0.35));
        Do("closeH");
    }

    private void QualityAfterHydraulics()
    {
        if (!Do("solveH"))
            return;
        if (dice.Chance(0.5))
            Do(dice.OneOf("solveQ", "saveH"));
        if (dice.Chance(0.05) && Do("savehydfile", HydraulicsFile))
            Do("usehydfile", HydraulicsFile);
        do
        {
            Interrupt();
            dice.OneOf(() => Do("solveQ"), () => StepQuality("nextQ"), () => StepQuality("stepQ"))();
        } while (dice.Chance(0.3));
    }

    private bool StepQuality(string advance)
    {
        if (!Do("openQ"))
            return false;
        Do("initQ", dice.From(EN.NOSAVE, EN.SAVE));
        Repeat(() => Step("runQ") && Step(advance));
        return Do("closeQ");
    }

    private void StepBoth()
    {
        if (!Do("openH"))
            return;
        Do("initH", EN.NOSAVE);
        Do("openQ");
        Do("initQ", EN.NOSAVE);
        Repeat(() => Step("runH") && Step("runQ") && Step("nextH") && Step("nextQ"));
        Do("closeQ");
        Do("closeH");
    }

    private void Reopen() => Do(Call.Reopen);
}

namespace EpaSharp.NativeTests.Sequences;

/// <summary>Random changes to options, times and units.</summary>
internal sealed class SettingEdits(Dice dice, ModelView model)
{
    private const int Minute = 60;
    private const int Hour = 3600;

    public IEnumerable<Call> Option()
    {
        int option = dice.Code(EN.TRIALS, EN.STATUS_REPORT);
        yield return new Call("setoption", option, OptionValue(option));
        if (option != EN.HEADLOSSFORM)
            yield break;
        foreach (int pipe in model.Links(EN.PIPE, EN.CVPIPE).Take(20))
            yield return new Call("setlinkvalue", pipe, EN.ROUGHNESS, dice.Roughness());
    }

    public IEnumerable<Call> Time()
    {
        int parameter = dice.Code(EN.DURATION, EN.STARTTIME);
        int value = parameter switch
        {
            _ when dice.Chance(0.05) => dice.OneOf(-1, 0),
            EN.DURATION => dice.From(0, 15) * 2 * Hour,
            EN.QUALSTEP or EN.RULESTEP => dice.From(2, 20) * Minute,
            EN.PATTERNSTART or EN.REPORTSTART => dice.From(0, 3) * 2 * Hour,
            EN.STATISTIC => dice.Code(EN.SERIES, EN.RANGE),
            EN.STARTTIME => dice.From(0, 50) * 30 * Minute,
            _ => dice.OneOf(20, 30, 45, 60, 120) * Minute,
        };
        yield return new Call("settimeparam", parameter, value);
    }

    public IEnumerable<Call> Units() => [new Call("setflowunits", dice.From(EN.CFS, EN.CMS))];

    public IEnumerable<Call> Analysis()
    {
        double least = dice.Value(0, 10) * model.MetreOfWater;
        double full = dice.Value(20, 50) * model.MetreOfWater;
        string traced = model.Text("getnodeid", dice.Index(EN.NODECOUNT));
        yield return dice.OneOf(
            new Call("setdemandmodel", dice.Code(EN.DDA, EN.PDA), least, full, dice.Value(0.4, 1)),
            new Call("setqualtype", dice.Code(EN.NONE, EN.TRACE), "Chlorine", dice.OneOf("mg/L", "ug/L"), traced),
            new Call("setqualtype", EN.CHEM, "Chlorine", "mg/L", ""),
            new Call("settitle", "A title", dice.OneOf("", "and more"), "")
        );
    }

    private double OptionValue(int option) =>
        option switch
        {
            EN.TRIALS => dice.Value(40, 200),
            EN.ACCURACY => dice.OneOf(0, 1e-3, 1e-4, 1e-5, 1e-6),
            EN.TOLERANCE => dice.Value(0.001, 0.02),
            EN.EMITEXPON => dice.Value(0.4, 1),
            EN.HEADERROR => dice.Value(0.001, 0.1),
            EN.FLOWCHANGE => dice.Value(0.01, 0.1) * model.LitrePerSecond,
            EN.HEADLOSSFORM => dice.Code(EN.HW, EN.CM),
            EN.GLOBALEFFIC => dice.Value(50, 105),
            EN.GLOBALPATTERN or EN.DEMANDPATTERN => dice.IndexOrNone(EN.PATCOUNT),
            EN.UNBALANCED => dice.From(-2, 10),
            EN.CHECKFREQ => dice.Code(1, 4),
            EN.MAXCHECK => dice.Code(5, 15),
            EN.DAMPLIMIT => dice.Value(0, 0.05),
            EN.BULKORDER or EN.TANKORDER => dice.Code(0, 2),
            EN.WALLORDER or EN.EMITBACKFLOW => dice.Code(0, 1),
            EN.PRESS_UNITS => dice.Code(EN.PSI, EN.FEET),
            EN.STATUS_REPORT => dice.Code(EN.NO_REPORT, EN.FULL_REPORT),
            _ => dice.Value(0.7, 1.3),
        };
}

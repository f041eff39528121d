namespace EpaSharp.NativeTests.Sequences;

/// <summary>Every call that the random sequences leave out, and why. Each deliberate difference is in docs/toolkit.md or docs/epanet.md.</summary>
internal sealed class Avoided(Call call, ModelView model, Progress progress)
{
    private Stage Hydraulics => progress.Hydraulics;

    private Stage Quality => progress.Quality;

    private bool Solves => call.Is("openH", "initH", "runH", "nextH", "solveH", Call.Reopen);

    private bool Carries => call.Is("openQ", "initQ", "runQ", "nextQ", "stepQ", "solveQ", "saveH", "report");

    public static bool Covers(Call call, ModelView model, Progress progress)
    {
        var it = new Avoided(call, model, progress);
        return it.FollowsRounding()
            || it.IsUndefinedOrder()
            || it.ReadsStaleMemory()
            || it.BreaksEpanetsData()
            || it.ReadingDiffers()
            || it.TankDiffers()
            || it.LinkDiffers()
            || it.OperationDiffers()
            || it.SettingDiffers()
            || it.QualityDiffers()
            || it.TimeDiffers();
    }

    /// <summary>The nodes or links that are left out of a reading of them all.</summary>
    public static IEnumerable<int> Elements(Call reading, ModelView model, Progress progress)
    {
        if (Readings.IsQuality(reading))
            return StillWater(reading, model, progress);
        return reading.ReadsLinks(EN.STATUS, EN.PUMP_STATE, EN.PUMP_EFFIC) ? IdleCheckValves(model) : [];
    }

    /// <summary>With the same head at both ends, the sign of a rounding opens or closes one.</summary>
    private static IEnumerable<int> IdleCheckValves(ModelView model)
    {
        double Drop(int[] ends) => model.Node(ends[0], EN.HEAD) - model.Node(ends[1], EN.HEAD);
        return model.Links(EN.CVPIPE).Where(pipe => Math.Abs(Drop(model.Ends(pipe))) < 1e-5 * model.Metre);
    }

    /// <summary>Where no water moves we let it react, and EPANET may not.</summary>
    private static IEnumerable<int> StillWater(Call reading, ModelView model, Progress progress)
    {
        double trickle = 0.01 * model.LitrePerSecond;
        int[] flowing = [.. model.Indices(EN.LINKCOUNT).Where(link => Math.Abs(model.Link(link, EN.FLOW)) > trickle)];
        // A link that holds no water, as none does once the solver is closed, reads as the mean of its ends.
        bool HoldsNone(int link) => model.LinkType(link) != EN.PIPE || progress.Quality == Stage.Closed;
        return reading.ReadsLinks(EN.LINKQUAL)
            ? model.Indices(EN.LINKCOUNT).Except(flowing).Where(HoldsNone)
            : model.Nodes(EN.JUNCTION).Except(flowing.SelectMany(model.Ends));
    }

    /// <summary>Nothing can be compared after a solution that rounding decides, until the solver is opened again.</summary>
    private bool FollowsRounding() =>
        progress.IsAdrift && (Readings.IsResult(call) || Carries || call.Is("initH", "runH", "nextH", "savehydfile"));

    private bool IsUndefinedOrder() =>
        // A solver that is open but not initialized has no state.
        (call.Is("runH", "nextH", "openQ") && Hydraulics == Stage.Opened)
        || (call.Is("runQ", "nextQ", "stepQ") && Quality == Stage.Opened)
        // Tanks would move by the flows of another time, or of another run.
        || (call.Is("nextH") && Hydraulics != Stage.Solved && Hydraulics != Stage.Closed)
        || (call.Is("runH") && Hydraulics == Stage.Ended)
        // Water would be carried through nodes that have not been sorted by the present flows.
        || (call.Is("nextQ", "stepQ") && Quality is Stage.Started or Stage.Ended)
        || (call.Is("runQ") && Quality == Stage.Ended)
        || (Hydraulics != Stage.Closed && Quality != Stage.Closed && !KeepsSolversInStep())
        || (call.Is("nextQ") && Quality == Stage.Advanced)
        // Each solver frees the lists of neighbours that the other uses.
        || (call.Is("openH", "closeH", "solveH", "initH") && Quality != Stage.Closed)
        || (call.Is("runH") && progress.HasClosedQualityInRun)
        || (call.Is("solveQ", "saveH", Call.Reopen) && progress.IsRunning)
        // Closing the quality solver twice frees its segments twice. A refused EN_solveQ closes it too.
        || (call.Is("closeQ") && Quality == Stage.Closed && progress.HasOpenedQuality)
        || (call.Is("solveQ") && !progress.HasSavedHydraulics && progress.HasOpenedQuality)
        // A statistic that is asked for too late closes the results file twice.
        || (call.SetsTime(EN.STATISTIC) && Quality != Stage.Closed)
        // Saved hydraulics are read as if they were of the present nodes, links and duration.
        || (
            Carries
            && Hydraulics == Stage.Closed
            && (progress.HasNewLayout || progress.EditsSinceOpening.Any(IsNewDuration))
        )
        || (IsNewDuration(call) && Quality != Stage.Closed);

    private bool KeepsSolversInStep() =>
        call.Name switch
        {
            "runH" => Quality is Stage.Started or Stage.Advanced,
            "runQ" => Hydraulics == Stage.Solved,
            "nextH" => Quality == Stage.Solved,
            "nextQ" => Hydraulics is Stage.Advanced or Stage.Ended,
            "stepQ" or "openQ" => false,
            _ => true,
        };

    private bool ReadsStaleMemory() =>
        // Results keep their places when elements come and go, and outlast the closing of a project.
        (Readings.IsResult(call) && (progress.HasNewLayout || progress.IsUnsolved))
        || ((Readings.IsQuality(call) || ReadsQualityRun()) && !progress.HasQualityResults)
        || (call.ReadsNodes(EN.FULLDEMAND) && progress.Edits.Any(edit => edit.Is("addnode", "deletenode")))
        // A restart clears only some results of the run before.
        || (Readings.IsHydraulic(call) && !progress.HasSolution && !call.ReadsLinks(EN.STATUS, EN.SETTING))
        // With no analysis, a statistic clears the initial qualities, and the mass balance is that of the run before.
        || (
            model.Quality == EN.NONE
            && (ReadsMassBalance() || (Readings.IsQuality(call) && model.Time(EN.STATISTIC) != EN.SERIES))
        )
        // A new source's mass is not cleared until the next start.
        || (
            call.ReadsNodes(EN.SOURCEMASS)
            && progress.Edits.Any(edit => edit.SetsNode(EN.SOURCEQUAL, EN.SOURCETYPE, EN.SOURCEPAT))
        )
        // Statistics are those of the run before.
        || (call.Is("getstatistic") && !progress.HasSolution)
        || (
            call.Is("getstatistic")
            && call.Index == EN.LEAKAGELOSS
            && (Hydraulics == Stage.Solved || !progress.HasAdvanced)
        )
        // The next event is sought by the tanks' volumes, which only the hydraulic solver keeps.
        || (
            (Readings.SeeksEvent(call) || (call.Is("gettimeparam") && call.Index == EN.NEXTEVENTTANK))
            && Hydraulics is Stage.Closed or Stage.Opened
        )
        // A new EN_HTIME leaves the next reported time where it was.
        || call.SetsTime(EN.HTIME);

    private bool ReadsQualityRun() =>
        (call.Is("gettimeparam") && call.Index is EN.QTIME or EN.PERIODS) || ReadsMassBalance();

    private bool ReadsMassBalance() => call.Is("getstatistic") && call.Index == EN.MASSBALANCE;

    /// <summary>EPANET takes these unchecked. We refuse them, or do what was meant.</summary>
    private bool BreaksEpanetsData() =>
        // A rule may be given a node or link that does not exist, or a check valve.
        (call.Is("setthenaction", "setelseaction") && model.LinkType(call.Whole(2)) is ModelView.NoType or EN.CVPIPE)
        || (call.Is("setpremise") && model.NodeType(call.Whole(4)) == ModelView.NoType)
        || (call.Is("setpremiseindex") && !IsNodeAndLink(call.Whole(2)))
        // A link may join a node to itself, or to node 0.
        || (call.Is("setlinknodes") && (call.Whole(1) == 0 || call.Whole(2) == 0))
        || (call.Is("addlink") && Equals(call.Inputs[2], call.Inputs[3]))
        // A GPV with no curve reads curve 0.
        || (Solves && model.Links(EN.GPV).Any(valve => model.Link(valve, EN.GPV_CURVE) == 0))
        // Demand 0 is freed, and stays in its list.
        || (call.Is("deletedemand") && call.Whole(1) < 1)
        // A point past the last is checked against stale memory.
        || (call.Is("setcurvevalue") && call.Whole(1) > model.Whole("getcurvelen", call.Index) + 1)
        // A new junction moves the tanks up by one, but not the index of the traced node, nor a rule's index of the first tank.
        || (call.Is("addnode") && call.Whole(1) == EN.JUNCTION && HasRuleOnFirstTank())
        || (
            call.Is("addnode")
            && model.Outputs("getqualtype") is [EN.TRACE, int traced]
            && model.NodeType(traced) != EN.JUNCTION
        );

    private bool ReadingDiffers() =>
        // EPANET gives the types that it last marked, and we those of the present use.
        call.Is("getcurvetype")
        || (call.Is("getpumptype") && Hydraulics == Stage.Closed)
        // It takes a volume curve's mean area in square metres as square feet.
        || (call.ReadsNodes(EN.TANKDIAM) && progress.Edits.Any(edit => edit.SetsNode(EN.VOLCURVE)))
        // A tank with no diameter becomes a reservoir, which has no volume, mixing or overflow. EPANET's keeps them until it is saved.
        || (
            (
                call.ReadsNodes(EN.TANKVOLUME, EN.INITVOLUME, EN.MINVOLUME, EN.MAXVOLUME, EN.MIXZONEVOL)
                || call.ReadsNodes(EN.MIXMODEL, EN.MIXFRACTION, EN.CANOVERFLOW)
                || (call.SetsNode(EN.CANOVERFLOW) && model.NodeType(call.Index) == EN.RESERVOIR)
            ) && progress.Edits.Any(RemovesDiameter)
        )
        // Nor has it levels, once a pattern sets its head.
        || (
            call.ReadsNodes(EN.TANKLEVEL, EN.MINLEVEL, EN.MAXLEVEL)
            && progress.Edits.SkipWhile(edit => !RemovesDiameter(edit)).Any(edit => edit.SetsNode(EN.PATTERN))
        )
        // It still counts that tank's water in the mass balance, and divides by a step of 0 where stepQ meets new hydraulics.
        || (ReadsMassBalance() && (progress.HasSteppedTwice || progress.Edits.Any(RemovesDiameter)))
        // It goes on halving the flow of a constant-power pump that has closed, which takes more trials to the same solution.
        || (
            call.Is("getstatistic")
            && call.Index <= EN.MAXFLOWCHANGE
            && model.Links(EN.PUMP).Any(IsClosedAtConstantPower)
        )
        // It divides by the speed of a pump that is open at a speed of 0.
        || (
            call.ReadsLinks(EN.PUMP_EFFIC, EN.ENERGY)
            && model.Links(EN.PUMP).Any(pump => model.Link(pump, EN.STATUS) > 0 && model.Link(pump, EN.SETTING) == 0)
        )
        // It misses a roughness that was set while the hydraulics were open.
        || (call.ReadsLinks(EN.INITSETTING) && progress.HasNewRoughnessInRun);

    private bool TankDiffers() =>
        // EPANET keeps a cylinder's stale volumes after a new minimum level, until it is given a minimum volume.
        (progress.Edits is [.., var last] && SetsCylindersMinLevel(last) && !call.SetsNode(EN.MINVOLUME))
        || (progress.IsRunning && SetsCylindersMinLevel(call))
        // It keeps them for good after a new curve's points, or any new shape during a run.
        || (EditsCurve() && model.Nodes(EN.TANK).Any(tank => model.Node(tank, EN.VOLCURVE) == call.Index))
        || (progress.IsRunning && (call.Is("settankdata") || call.SetsNode(EN.TANKDIAM, EN.MINVOLUME, EN.VOLCURVE)))
        || (
            progress.IsRunning
            && call.SetsNode(EN.MAXLEVEL)
            && call.Real(2) < model.Node(call.Index, EN.HEAD) - model.Node(call.Index, EN.ELEVATION)
        )
        // It stores a tank's pattern, which has no effect.
        || (call.SetsNode(EN.PATTERN) && model.NodeType(call.Index) == EN.TANK);

    private bool LinkDiffers() =>
        // EPANET takes a pump's curve or power, and a leak, only when the solver is opened or initialized.
        (
            progress.IsRunning
            && (
                call.Is("setheadcurveindex")
                || call.SetsLink(EN.PUMP_HCURVE, EN.PUMP_POWER, EN.LEAK_AREA, EN.LEAK_EXPAN)
            )
        )
        || (
            progress.IsRunning
            && EditsCurve()
            && model.Links(EN.PUMP).Any(pump => model.Link(pump, EN.PUMP_HCURVE) == call.Index)
        )
        || (progress.IsRunning && (call.Is("setpipedata") || call.SetsLink(EN.LENGTH)) && Leaks(call.Index))
        // It works out a PCV's loss only when the setting changes.
        || (
            progress.IsRunning
            && call.SetsLink(EN.DIAMETER, EN.MINORLOSS, EN.PCV_CURVE)
            && model.LinkType(call.Index) == EN.PCV
        )
        || (progress.IsRunning && EditsCurve() && CurvesOfPcvs().Contains(call.Index))
        // It shuts a PCV whose curve is deleted, whatever its setting.
        || (call.Is("deletecurve") && CurvesOfPcvs().Contains(call.Index))
        // We extend a PCV's curve to the point (100, 100).
        || (
            Solves
            && CurvesOfPcvs().Any(curve => model.Outputs("getcurve", curve) is [_, _, double[] and not [.., 100], _])
        )
        // It goes on with a reservoir's last head when its pattern is removed during a run.
        || (
            progress.IsRunning
            && call.SetsNode(EN.PATTERN)
            && call.Real(2) == 0
            && model.NodeType(call.Index) == EN.RESERVOIR
        )
        // It goes on reporting the flow of an emitter that is removed during a run.
        || (progress.IsRunning && call.SetsNode(EN.EMITTER) && call.Real(2) == 0)
        // It calls a new GPV active, and one from a file open.
        || (Solves && model.Links(EN.GPV).Any(valve => model.Link(valve, EN.INITSTATUS) > EN.OPEN))
        // Its constant power is wrong in SI units.
        || (call.SetsLink(EN.PUMP_POWER) && model.IsMetric)
        || (ChangesSystem() && model.Links(EN.PUMP).Any(pump => model.Link(pump, EN.PUMP_POWER) > 0))
        // It stores the leak of a pump or valve, which has no effect.
        || (call.SetsLink(EN.LEAK_AREA, EN.LEAK_EXPAN) && model.LinkType(call.Index) > EN.PIPE)
        // It keeps controls and rules that do not suit a link's new type, and a PCV's curve out of sight.
        || (call.Is("setlinktype") && call.Whole(1) == EN.CVPIPE && model.Link(call.Index, EN.LINK_INCONTROL) > 0)
        || (
            call.SetsLink(EN.VALVE_TYPE)
            && model.Link(call.Index, EN.LINK_INCONTROL) + model.Link(call.Index, EN.PCV_CURVE) > 0
        );

    private bool QualityDiffers() =>
        // Beside the hydraulics, EPANET carries no water through a link that was closed at the step's end.
        (call.Is("nextQ") && Hydraulics != Stage.Closed && !model.OpenLinks.SequenceEqual(progress.OpenLinks))
        // It replays stored hydraulics for a model that has since lost a pump's curve, which we refuse.
        || (Carries && model.Links(EN.PUMP).Any(HasNoRating))
        // It works out a pipe's wall rate once for each hydraulic step.
        || (call.SetsLink(EN.KWALL) && Quality is Stage.Solved or Stage.Advanced)
        || (
            Quality != Stage.Closed
            && (call.Is("setpipedata") || call.SetsLink(EN.DIAMETER, EN.LENGTH))
            && model.Link(call.Index, EN.KWALL) != 0
        )
        // It takes the units of a reaction's order, and the Schmidt number, only at the start.
        || (
            Quality != Stage.Closed
            && call.SetsOption(EN.BULKORDER, EN.TANKORDER, EN.WALLORDER, EN.SP_DIFFUS, EN.SP_VISCOS)
        )
        // A new rate makes a traced water react.
        || (
            Quality != Stage.Closed
            && model.Quality == EN.TRACE
            && (call.SetsLink(EN.KBULK, EN.KWALL) || call.SetsNode(EN.TANK_KBULK))
        )
        // Beside quality, its hydraulics do not stop at the multiples of the report step that come before reporting starts.
        || (call.Is("openQ") && Hydraulics != Stage.Closed && model.Time(EN.REPORTSTART) > 0)
        // It lets a FIFO or LIFO tank overflow by its volume at the last solution, whatever time the quality has reached.
        || (Carries && progress.FullTanks.Any(HasLayers))
        || (Carries && Hydraulics == Stage.Closed && progress.SpilledTanks.Any(HasLayers))
        || (Carries && progress.EditsSinceOpening.Any(edit => edit.Is("settankdata") && HasLayers(edit.Index)))
        // It keeps the last parcel of a FIFO tank that runs dry, and so delivers that water twice.
        || (Carries && progress.DriedTanks.Any(tank => model.Node(tank, EN.MIXMODEL) == EN.FIFO))
        // It drops or makes water when a tank's two compartments change size.
        || (Quality != Stage.Closed && call.SetsNode(EN.MAXLEVEL) && model.Node(call.Index, EN.MIXMODEL) == EN.MIX2)
        // It reads past the saved hydraulics when less than a step is left.
        || (call.Is("stepQ") && model.Time(EN.DURATION) - model.Time(EN.QTIME) < model.Time(EN.QUALSTEP))
        // It reads a tank's parcels of water as those of its new way of mixing.
        || (Quality != Stage.Closed && call.SetsNode(EN.MIXMODEL, EN.MIXFRACTION))
        // A new level or status takes the place of the saved one until the next saved hydraulics are read.
        || (
            Quality != Stage.Closed
            && Hydraulics == Stage.Closed
            && (call.SetsNode(EN.ELEVATION, EN.TANKLEVEL) || call.SetsLink(EN.STATUS, EN.SETTING))
        );

    private bool OperationDiffers() =>
        // A disabled control on a junction's pressure acts in EPANET.
        (
            call.Is("setcontrolenabled")
            && model.Outputs("getcontrol", call.Index) is [_, _, _, int node, _]
            && model.NodeType(node) == EN.JUNCTION
        )
        // A rule takes the index of a GPV's curve for its setting.
        || (call.Is("addrule") && model.Links(EN.GPV).Any(TestsSettingOf))
        // A rule takes a pipe's Darcy-Weisbach roughness in feet for its setting.
        || (
            Solves
            && model.Option(EN.HEADLOSSFORM) == EN.DW
            && model.Premises.Any(premise =>
                premise is [_, EN.R_LINK, int link, EN.R_SETTING, ..] && model.LinkType(link) <= EN.PIPE
            )
        )
        // A control on a reservoir's level acts whatever that level is.
        || (Solves && model.Indices(EN.CONTROLCOUNT).Any(WatchesReservoirOffItsLevel))
        // A control whose link is set to 0 still ends steps.
        || (call.Is("setcontrol") && call.Whole(2) == 0)
        // A control on a junction's pressure changes a PCV's setting but not its loss, and never opens or closes a GPV.
        || (
            call.Is("addcontrol", "setcontrol")
            && model.LinkType(Whole(^4)) is EN.PCV or EN.GPV
            && model.NodeType(Whole(^2)) == EN.JUNCTION
            && Whole(^5) <= EN.HILEVEL
        )
        // A GPV keeps the old index of its curve, in its controls and as its initial setting.
        || (call.SetsLink(EN.GPV_CURVE) && (progress.IsRunning || model.Link(call.Index, EN.LINK_INCONTROL) > 0))
        || (call.Is("deletecurve") && model.Links(EN.GPV).Any(valve => model.Link(valve, EN.GPV_CURVE) >= call.Index));

    private bool SettingDiffers() =>
        // EPANET rescales initial qualities and the limiting concentration with a new kind of analysis.
        (call.Is("setqualtype") && (call.Index == EN.CHEM) != (model.Quality == EN.CHEM) && HasConcentrations())
        // Between US and metric units it keeps the numbers of wall rates.
        || (ChangesSystem() && model.Links(EN.PIPE, EN.CVPIPE).Any(pipe => model.Link(pipe, EN.KWALL) != 0))
        // It converts a curve with two uses for one of them.
        || (call.SetsLink(EN.PUMP_ECURVE) && model.Outputs("getcurvetype", call.Whole(2)) is [not EN.GENERIC_CURVE])
        || (call.Is("setflowunits") && model.Links(EN.PUMP).Any(SharesCurveWithATank))
        // It converts curves by the types that it last marked, which a GPV's new curve lacks.
        || (
            call.Is("setflowunits")
            && (HasIdleCurve() || progress.Edits.Any(edit => edit.Is("setcurvetype") || edit.SetsLink(EN.GPV_CURVE)))
        )
        // It rescales the emitters with a new exponent, unless pressures are in the system's own units.
        || (call.SetsOption(EN.EMITEXPON) && model.Option(EN.PRESS_UNITS) != (model.IsMetric ? EN.METERS : EN.PSI));

    /// <summary>We solve at exactly each reported time and change of pattern, and end at the duration. EPANET does so if they fall on its steps.</summary>
    private bool TimeDiffers()
    {
        if (!call.Is("settimeparam") || call.Whole(1) <= 0)
            return false;
        int After(int parameter) => call.Index == parameter ? call.Whole(1) : model.Time(parameter);
        int step = After(EN.REPORTSTEP);
        return (progress.IsRunning && call.SetsTime(EN.REPORTSTEP, EN.REPORTSTART))
            || After(EN.DURATION) % step != 0
            || After(EN.REPORTSTART) % step != 0
            || (
                After(EN.PATTERNSTART) > 0 && (After(EN.PATTERNSTART) % step != 0 || After(EN.PATTERNSTEP) % step != 0)
            );
    }

    private static bool IsNewDuration(Call edit) => edit.SetsTime(EN.DURATION);

    private static bool RemovesDiameter(Call edit) => edit.Is("settankdata") && edit.Real(5) == 0;

    private bool SetsCylindersMinLevel(Call edit) =>
        edit.SetsNode(EN.MINLEVEL) && model.NodeType(edit.Index) == EN.TANK && model.Node(edit.Index, EN.VOLCURVE) == 0;

    private bool IsClosedAtConstantPower(int pump) =>
        model.Link(pump, EN.PUMP_POWER) > 0 && model.Link(pump, EN.STATUS) == EN.CLOSED;

    private bool HasNoRating(int pump) => model.Link(pump, EN.PUMP_HCURVE) + model.Link(pump, EN.PUMP_POWER) == 0;

    private bool SharesCurveWithATank(int pump) =>
        model.Link(pump, EN.PUMP_HCURVE) > 0
        && model.Nodes(EN.TANK).Any(tank => model.Node(tank, EN.VOLCURVE) == model.Link(pump, EN.PUMP_HCURVE));

    private bool HasLayers(int tank) => model.Node(tank, EN.MIXMODEL) >= EN.FIFO;

    private bool IsNodeAndLink(int index) =>
        model.NodeType(index) != ModelView.NoType && model.LinkType(index) != ModelView.NoType;

    private int Whole(Index input) => call.Whole(input.GetOffset(call.Inputs.Length));

    private IEnumerable<int> CurvesOfPcvs() =>
        model.Links(EN.PCV).Select(valve => (int)model.Link(valve, EN.PCV_CURVE));

    private bool HasRuleOnFirstTank()
    {
        int first = model.Count(EN.NODECOUNT) - model.Count(EN.TANKCOUNT) + 1;
        return model.Premises.Any(premise => premise is [_, EN.R_NODE, int node, ..] && node == first);
    }

    private bool WatchesReservoirOffItsLevel(int control) =>
        model.Outputs("getcontrol", control) is [_, _, _, int node, double level]
        && model.NodeType(node) == EN.RESERVOIR
        && (model.Node(node, EN.PATTERN) > 0 || level != model.Node(node, EN.TANKLEVEL));

    private bool TestsSettingOf(int link) =>
        call.Inputs[0] is string rule
        && rule.Split("THEN")[0].Contains($"LINK {model.Text("getlinkid", link)} SETTING", StringComparison.Ordinal);

    private bool Leaks(int pipe) => model.Link(pipe, EN.LEAK_AREA) + model.Link(pipe, EN.LEAK_EXPAN) > 0;

    private bool HasIdleCurve() =>
        model.Indices(EN.CURVECOUNT).Any(curve => model.Whole("getcurvetype", curve) == EN.GENERIC_CURVE);

    private bool EditsCurve() => call.Is("setcurve", "setcurvevalue", "deletecurve");

    private bool ChangesSystem() => call.Is("setflowunits") && call.Index >= EN.LPS != model.IsMetric;

    private bool HasConcentrations() =>
        model.Option(EN.CONCENLIMIT) != 0
        || model.Indices(EN.NODECOUNT).Any(node => model.Node(node, EN.INITQUAL) != 0);
}

using EpaSharp.Model;

namespace EpaSharp.Validation;

/// <summary>Mistakes that only code can make, since the reader refuses them or the format cannot hold them.</summary>
internal sealed class BuiltModelChecks(Network network, Findings findings)
{
    public void Run()
    {
        foreach (var node in network.Nodes)
            Check(node);
        foreach (var link in network.Links)
            Check(link);
        CheckSeries();
        CheckSettings();
    }

    /// <summary>Checks only what may have changed.</summary>
    public void Run(Revision revision)
    {
        foreach (int index in revision.Nodes)
            Check(network.Nodes[index]);
        foreach (int index in revision.Links)
            Check(network.Links[index]);
        if (revision.ChangesPatterns || revision.ChangesCurves)
            CheckSeries();
        if (revision.ChangesSettings)
            CheckSettings();
    }

    private void CheckSeries()
    {
        foreach (var pattern in network.Patterns)
            Present("a pattern", "ID or multipliers", pattern.Id is not null && !pattern.Multipliers.IsDefault);
        foreach (var curve in network.Curves)
            Present("a curve", "ID or points", curve.Id is not null && !curve.Points.IsDefault);
    }

    private void CheckSettings()
    {
        foreach (var control in network.Controls)
            Check(control);
        foreach (var rule in network.Rules)
            Check(rule);
        Check(network.Options);
        Check(network.Quality);
        Check(network.Times);
        NotNegative("the model", "energy price", network.Energy.Price);
        NotNegative("the model", "demand charge", network.Energy.DemandCharge);
    }

    private void Check(Node node)
    {
        if (node.Source is { } source)
            Defined(node, source.Type);
        if (node is Junction junction)
            Present(node, "list of demands", !junction.Demands.IsDefault);
        if (node is Tank tank)
        {
            Defined(tank, tank.Mixing);
            NotNegative(tank, "mixing fraction", tank.MixingFraction);
            Finite(tank, "bulk coefficient", tank.BulkCoefficient);
        }
    }

    private void Check(Link link)
    {
        Defined(link, link.Status);
        Present(link, "list of vertices", !link.Vertices.IsDefault);
        switch (link)
        {
            case Pipe pipe:
                Finite(pipe, "bulk coefficient", pipe.BulkCoefficient);
                Finite(pipe, "wall coefficient", pipe.WallCoefficient);
                break;
            case Pump pump:
                NotNegative(pump, "energy price", pump.EnergyPrice);
                break;
            case Valve valve:
                Defined(valve, valve.Type);
                break;
        }
    }

    private void Check(Control control)
    {
        const string Owner = "a control";
        Check(control.Action, Owner);
        if (control.Action is { Status: LinkStatus.Active, Setting: null })
            Error($"the control of {control.Action.Link} must open it, close it or give it a setting.");
        if (control is TimeControl timer)
            Time(Owner, "time", timer.Time.TotalSeconds);
        if (control is LevelControl level)
        {
            Present(Owner, "node", level.Node is not null);
            Finite(Owner, "threshold", level.Threshold);
        }
    }

    public void Check(Rule rule)
    {
        string owner = $"rule {rule.Id}";
        if (rule.Id is null || !ElementChecks.CanBeWritten(rule.Id))
            Error($"the rule ID \"{rule.Id}\" {ElementChecks.CannotBeWritten}");
        Finite(owner, "priority", rule.Priority);
        if (rule.Premises.IsDefault || rule.Then.IsDefault || rule.Else.IsDefault || rule.Premises.Contains(null!))
        {
            Error($"a premise of {owner}, or one of its lists, is null.");
            return;
        }
        if (rule.Premises.IsEmpty && !rule.Then.IsEmpty)
            Error($"{owner} has no premise.");
        if (rule.Then.IsEmpty && !rule.Else.IsEmpty)
            Error($"{owner} has an ELSE but no THEN.");
        if (rule.Premises is [{ IsAlternative: true }, ..])
            Error($"the first premise of {owner} is an alternative, but has none before it.");
        foreach (var premise in rule.Premises)
        {
            if (premise.IsOnTime)
                Time(owner, "time", premise.Value);
            else
                Finite(owner, "value", premise.Value);
        }
        foreach (var action in rule.Actions)
        {
            Check(action, owner);
            if (action?.Setting < 0)
                NotNegative(owner, "setting", action.Setting.Value);
        }
    }

    public void Check(LinkAction? action, string owner)
    {
        Present(owner, "action or its link", action?.Link is not null);
        if (action is null)
            return;
        Defined(owner, action.Status);
        Finite(owner, "setting", action.Setting);
    }

    private void Check(HydraulicOptions options)
    {
        const string Owner = "the model";
        Defined(Owner, options.FlowUnits);
        Defined(Owner, options.PressureUnits ?? PressureUnits.Psi);
        Defined(Owner, options.HeadLoss);
        Present(Owner, "default pattern", options.DefaultPattern is not null);
        Finite(Owner, "minimum pressure", options.MinimumPressure);
        Finite(Owner, "required pressure", options.RequiredPressure);
        Finite(Owner, "damping limit", options.DampLimit);
        NotNegative(Owner, "head error limit", options.HeadErrorLimit);
        NotNegative(Owner, "flow change limit", options.FlowChangeLimit);
        NotNegative(Owner, "number of unbalanced trials", options.UnbalancedTrials ?? 0);
        NotNegative(Owner, "check frequency", options.CheckFrequency);
        NotNegative(Owner, "last trial checked", options.MaxCheck);
    }

    private void Check(QualityOptions quality)
    {
        const string Owner = "the water quality";
        Defined(Owner, quality.Mode);
        Present(Owner, "chemical's name or units", quality is { ChemicalName: not null, ChemicalUnits: not null });
        NotNegative(Owner, "diffusivity", quality.Diffusivity);
        NotNegative(Owner, "tolerance", quality.Tolerance);
        Finite(Owner, "bulk order", quality.BulkOrder);
        Finite(Owner, "tank order", quality.TankOrder);
        Finite(Owner, "bulk coefficient", quality.BulkCoefficient);
        Finite(Owner, "wall coefficient", quality.WallCoefficient);
        Finite(Owner, "limiting potential", quality.LimitingPotential);
        Finite(Owner, "roughness correlation", quality.RoughnessCorrelation);
    }

    private void Check(TimeOptions times)
    {
        const string Owner = "the model";
        Time(Owner, "duration", times.Duration.TotalSeconds);
        Time(Owner, "hydraulic step", times.HydraulicStep.TotalSeconds);
        Time(Owner, "quality step", times.QualityStep.TotalSeconds);
        Time(Owner, "rule step", times.RuleStep.TotalSeconds);
        Time(Owner, "pattern step", times.PatternStep.TotalSeconds);
        Time(Owner, "pattern start", times.PatternStart.TotalSeconds);
        Time(Owner, "report step", times.ReportStep.TotalSeconds);
        Time(Owner, "report start", times.ReportStart.TotalSeconds);
        Time(Owner, "start clock time", times.StartClockTime.TotalSeconds);
    }

    private void Present(object owner, string part, bool isPresent)
    {
        if (!isPresent)
            Error($"the {part} of {References.Describe(owner)} is null.");
    }

    private void Defined<T>(object owner, T value)
        where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
            Error($"{References.Describe(owner)} has the {typeof(T).Name} {value}, which does not exist.");
    }

    private void Finite(object owner, string quantity, double? value)
    {
        if (value is { } number && !double.IsFinite(number))
            Error($"the {quantity} of {References.Describe(owner)} {ElementChecks.NotFinite}");
    }

    private void NotNegative(object owner, string quantity, double value)
    {
        Finite(owner, quantity, value);
        if (value < 0)
            Error($"the {quantity} of {References.Describe(owner)} is negative.");
    }

    /// <summary>The binary results hold times as 32-bit seconds.</summary>
    private void Time(object owner, string quantity, double seconds)
    {
        NotNegative(owner, quantity, seconds);
        if (seconds > int.MaxValue)
            Error($"the {quantity} of {References.Describe(owner)} is beyond the limit of 68 years.");
    }

    private void Error(string message) => findings.Error(SourceLine.None, EpanetError.None, message);
}

using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Operation;

/// <summary>EN_ControlType.</summary>
internal enum ControlType
{
    LowLevel = 0,
    HighLevel = 1,
    Timer = 2,
    TimeOfDay = 3,
}

/// <summary>A simple control in the toolkit's terms. The level is a time in seconds if it watches no node.</summary>
internal readonly record struct ControlFields(int Type, int Link, double Setting, int Node, double Level);

/// <summary>Simple controls.</summary>
internal static class Controls
{
    /// <summary>EN_SET_OPEN and EN_SET_CLOSED, which stand in the place of a setting.</summary>
    private const double SetOpen = 1e10;
    private const double SetClosed = -1e10;

    public static int Add(Project project, ControlFields fields)
    {
        var controls = project.Editor.Controls;
        controls.Add(Build(project, fields));
        return controls.Count;
    }

    public static void Delete(Project project, int index)
    {
        // EPANET looks at the index alone, and a closed project has no controls.
        if (!project.IsOpen)
            throw new ToolkitException(EpanetError.UndefinedControl);
        project.Editor.Controls.RemoveAt(PositionOf(project, index));
    }

    public static ControlFields Get(Project project, int index)
    {
        var editor = project.Editor;
        var control = editor.Controls[PositionOf(project, index)];
        int link = editor.LinkIndex(control.Action.Link);
        double setting = SettingOf(editor, control.Action);
        if (control is LevelControl level)
        {
            var side = level.IsAbove ? ControlType.HighLevel : ControlType.LowLevel;
            return new ControlFields((int)side, link, setting, editor.NodeIndex(level.Node), level.Threshold);
        }
        var timer = (TimeControl)control;
        var clock = timer.IsDaily ? ControlType.TimeOfDay : ControlType.Timer;
        return new ControlFields((int)clock, link, setting, Node: 0, TimeParameters.Seconds(timer.Time));
    }

    /// <summary>Link 0 takes the control out of use, and leaves its other fields. Any other link also enables it.</summary>
    public static void Set(Project project, int index, ControlFields fields)
    {
        var controls = project.Editor.Controls;
        int position = PositionOf(project, index);
        var old = controls[position];
        controls[position] =
            fields.Link == 0 ? WithoutLink(project.Editor, old) : Build(project, fields) with { Comment = old.Comment };
    }

    public static int IsEnabled(Project project, int index) =>
        project.Editor.Controls[PositionOf(project, index)].IsEnabled ? 1 : 0;

    public static void SetEnabled(Project project, int index, int flag)
    {
        bool isEnabled = Arguments.Flag(flag);
        int position = PositionOf(project, index);
        var controls = project.Editor.Controls;
        controls[position] = controls[position] with { IsEnabled = isEnabled };
    }

    private static int PositionOf(Project project, int index) =>
        Project.Position(index, project.Editor.Controls.Count, EpanetError.UndefinedControl);

    /// <summary>A pump's status shows as a speed, and a GPV's setting is the index of its curve.</summary>
    private static double SettingOf(NetworkEditor editor, LinkAction action)
    {
        bool closes = action.Status == LinkStatus.Closed;
        return editor.Links.Find(action.Link) switch
        {
            Valve { Type: ValveType.Gpv } valve => editor.CurveIndex(valve.Curve),
            Pump => action.Setting ?? (closes ? 0 : 1),
            _ => action.Setting ?? (closes ? SetClosed : SetOpen),
        };
    }

    /// <summary>With no valve to give it a unit, EPANET shows a setting in feet or cfs.</summary>
    private static Control WithoutLink(NetworkEditor editor, Control control)
    {
        double setting = SettingOf(editor, control.Action);
        if (control.Action.Setting is not null && editor.Links.Find(control.Action.Link) is { } link)
            setting /= editor.Units.SettingOf(link);
        return control with { Action = new LinkAction("", LinkStatus.Active, setting), HasNoLink = true };
    }

    private static Control Build(Project project, ControlFields fields)
    {
        var editor = project.Editor;
        var link = editor.Links[project.LinkPosition(fields.Link)];
        if (link is Pipe { HasCheckValve: true })
            throw new ToolkitException(EpanetError.UncontrollableLink, $"pipe {link.Id} has a check valve.");
        var type = (ControlType)fields.Type;
        Arguments.RequireDefined(type);
        if (type is ControlType.Timer or ControlType.TimeOfDay)
            return new TimeControl(ActionOn(link, fields.Setting), Time(fields.Level), type == ControlType.TimeOfDay);
        string node = editor.Nodes[project.NodePosition(fields.Node)].Id;
        var action = ActionOn(link, fields.Setting);
        return new LevelControl(action, node, type == ControlType.HighLevel, Arguments.Finite(fields.Level));
    }

    private static LinkAction ActionOn(Link link, double setting)
    {
        bool isGpv = link is Valve { Type: ValveType.Gpv };
        if (setting == SetOpen || (isGpv && setting == 1))
            return new LinkAction(link.Id, LinkStatus.Open);
        if (setting == SetClosed || (isGpv && setting == 0))
            return new LinkAction(link.Id, LinkStatus.Closed);
        if (isGpv || (link is not Valve && setting < 0))
            throw new ToolkitException(
                EpanetError.IllegalNumber,
                Invariant($"{Findings.Name(link)} cannot have the setting {setting}.")
            );
        return new LinkAction(link.Id, LinkStatus.Active, Arguments.Finite(setting));
    }

    private static TimeSpan Time(double seconds) =>
        Math.Truncate(seconds) is >= 0 and <= int.MaxValue
            ? TimeSpan.FromSeconds((long)seconds)
            : throw new ToolkitException(EpanetError.IllegalNumber, "a control's time must be from 0 to 68 years.");
}

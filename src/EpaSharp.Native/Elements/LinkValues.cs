using System.Runtime.CompilerServices;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Native.Runs;
using EpaSharp.Validation;

namespace EpaSharp.Native.Elements;

/// <summary>A link's properties by their codes. One that its kind lacks reads as 0, and setting it does nothing.</summary>
internal static class LinkValues
{
    /// <summary>In the order of the toolkit's codes. Only a setting makes a valve active.</summary>
    private static readonly LinkStatus[] Statuses = [LinkStatus.Closed, LinkStatus.Open, LinkStatus.Active];

    public static double Get(Project project, int index, LinkProperty property)
    {
        int position = project.LinkPosition(index);
        if (IsComputed(property))
            return LinkResults.Get(project, position, property);
        var editor = project.Editor;
        var link = editor.Links[position];
        RequireDefined(property);
        return (link, property) switch
        {
            (_, LinkProperty.InitialStatus) => Array.IndexOf(Statuses, InitialStatus(link)),
            (_, LinkProperty.InControl) => editor.Uses.IsInControlOrRule(ElementName.OfLink(link.Id)) ? 1 : 0,
            (Pipe pipe, _) => PipeValues.Get(editor, pipe, property),
            (Pump pump, _) => PumpValues.Get(editor, pump, property),
            _ => ValveValues.Get(editor, (Valve)link, property),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(Project project, int index, LinkProperty property, double value)
    {
        int position = project.LinkPosition(index);
        var editor = project.Editor;
        // Optimizers size pipes by the million, so that comes before the other cases.
        if (editor.Links[position] is not Pipe pipe || !PipeValues.IsSoundSize(property, value))
            SetAny(project, position, property, value);
        else if (value != (property == LinkProperty.Diameter ? pipe.Diameter : pipe.Roughness))
            editor.Links.ReplaceKeepingId(position, PipeValues.Resized(editor, pipe, property, value));
    }

    /// <summary>A GPV that a file leaves alone is open, though one that is added is active like any valve.</summary>
    public static LinkStatus InitialStatus(Link link) =>
        link is Valve { Type: ValveType.Gpv, Status: LinkStatus.Active } && !NewElements.IsAdded(link)
            ? LinkStatus.Open
            : link.Status;

    public static double Positive(double value) => Arguments.Positive(value, EpanetError.IllegalLinkValue);

    public static double NotNegative(double value) => Arguments.NotNegative(value, EpanetError.IllegalLinkValue);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SetAny(Project project, int position, LinkProperty property, double value)
    {
        var link = project.Editor.Links[position];
        Arguments.RequireFinite(value);
        if (property == LinkProperty.Status)
        {
            StatusFor(link, value);
            PresentState.SetStatus(project, position, Arguments.Whole(value));
        }
        else if (property == LinkProperty.Setting && link is not Pipe)
        {
            RequireSetting(link, value);
            PresentState.SetSetting(project, position, value);
        }
        else
        {
            var changed = With(project, link, property, value);
            if (!ReferenceEquals(changed, link))
                project.Editor.Links[position] = changed;
        }
    }

    private static Link With(Project project, Link link, LinkProperty property, double value)
    {
        switch (property)
        {
            case LinkProperty.InitialStatus when link is Pump pump:
                return PumpValues.WithStart(pump, StatusFor(link, value), pump.InitialSpeed);
            case LinkProperty.InitialStatus:
                return link with { Status = StatusFor(link, value) };
            case LinkProperty.ValveType:
                return LinkList.WithValveType(project, link, Arguments.Whole(value));
            case LinkProperty.InitialSetting or LinkProperty.Setting:
                RequireSetting(link, value);
                break;
            case LinkProperty.LeakArea or LinkProperty.LeakExpansion:
                NotNegative(value);
                break;
            default:
                RequireDefined(property);
                if (IsComputed(property) || property == LinkProperty.InControl)
                    throw new ToolkitException(EpanetError.IllegalParameter, "this property can only be read.");
                break;
        }
        return link switch
        {
            Pipe pipe => PipeValues.With(project.Editor, pipe, property, value),
            Pump pump => PumpValues.With(project, pump, property, value),
            _ => ValveValues.With(project, (Valve)link, property, value),
        };
    }

    private static bool IsComputed(LinkProperty property) =>
        property
            is LinkProperty.Flow
                or LinkProperty.Velocity
                or LinkProperty.HeadLoss
                or LinkProperty.Status
                or LinkProperty.Setting
                or LinkProperty.Energy
                or LinkProperty.Quality
                or LinkProperty.PumpState
                or LinkProperty.PumpEfficiency
                or LinkProperty.Leakage;

    private static void RequireDefined(LinkProperty property)
    {
        if (property is < LinkProperty.Diameter or > LinkProperty.ValveType)
            throw new ToolkitException(EpanetError.IllegalParameter);
    }

    private static LinkStatus StatusFor(Link link, double code)
    {
        if (LinkKinds.Of(link) == LinkKind.CheckValve)
            throw new ToolkitException(EpanetError.UncontrollableLink, $"pipe {link.Id} has a check valve.");
        return Arguments.Whole(code) switch
        {
            0 => LinkStatus.Closed,
            1 => LinkStatus.Open,
            _ => throw new ToolkitException(EpanetError.IllegalLinkValue, "a status is 0 for closed or 1 for open."),
        };
    }

    private static void RequireSetting(Link link, double setting)
    {
        if (link is Pump)
            NotNegative(setting);
        if (link is Valve { Type: ValveType.Gpv })
            throw new ToolkitException(EpanetError.UncontrollableLink, $"the GPV {link.Id} takes no setting.");
    }
}

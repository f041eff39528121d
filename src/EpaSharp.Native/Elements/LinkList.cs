using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Elements;

/// <summary>Finding, adding, renaming and deleting links, and changing their kinds and ends.</summary>
internal static class LinkList
{
    /// <summary>In per cent.</summary>
    private const double FullOpening = 100;

    public static Link At(Project project, int index) => project.Editor.Links[project.LinkPosition(index)];

    public static int IndexOf(Project project, string id)
    {
        int index = project.Editor.LinkIndex(id);
        return index > 0 ? index : throw new ToolkitException(EpanetError.UndefinedLink, $"there is no link \"{id}\".");
    }

    public static int Add(Project project, string id, int type, string from, string to)
    {
        var editor = project.Editor;
        project.RequireClosedSolvers();
        RequireUnused(project, id);
        var kind = KindOf(type);
        // The nodes' own strings, so that a large network holds each ID once.
        string fromId = NodeList.At(project, NodeList.IndexOf(project, from)).Id;
        string toId = NodeList.At(project, NodeList.IndexOf(project, to)).Id;
        var link = NewElements.Link(editor, id, kind, fromId, toId);
        RequireSoundPlace(editor, link);
        RequireTwoNodes(link);
        editor.Links.Add(link);
        return editor.Links.Count;
    }

    public static void Delete(Project project, int index, Dependents dependents)
    {
        var editor = project.Editor;
        project.RequireClosedSolvers();
        int position = project.LinkPosition(index);
        Arguments.RequireDefined(dependents);
        RequireRemovable(editor, editor.Links[position], dependents);
        editor.RemoveLink(position);
    }

    public static void Rename(Project project, int index, string id)
    {
        int position = PositionEvenIfClosed(project, index);
        RequireUnused(project, id);
        project.Editor.RenameLink(position, id);
    }

    /// <summary>Gives the link's new index. Unless a pipe only gains or loses its check valve, it is a new link at the end of the list.</summary>
    public static int SetKind(Project project, int index, int type, Dependents dependents)
    {
        var editor = project.Editor;
        project.RequireClosedSolvers();
        var kind = KindOf(type);
        Arguments.RequireDefined(dependents);
        int position = project.LinkPosition(index);
        var link = editor.Links[position];
        if (LinkKinds.Of(link) == kind)
            return index;
        RequireRemovable(editor, link, dependents);
        if (link is Pipe pipe && kind.IsPipe())
        {
            bool hasCheckValve = kind == LinkKind.CheckValve;
            if (hasCheckValve)
                editor.RemoveActionsOn(pipe.Id);
            editor.Links[position] = pipe with { HasCheckValve = hasCheckValve, Status = LinkStatus.Open };
            return index;
        }
        var successor = NewElements.Link(editor, link.Id, kind, link.From, link.To);
        RequireSoundPlace(editor, successor);
        editor.RemoveLink(position);
        editor.Links.Add(successor);
        return editor.Links.Count;
    }

    /// <summary>The valve keeps its index, its controls, and the number of its setting.</summary>
    public static Valve WithValveType(Project project, Link link, int type)
    {
        project.RequireClosedSolvers();
        if (link is not Valve valve)
            throw new ToolkitException(EpanetError.NotAValve, $"{Findings.Name(link)} is no valve.");
        if (!IsKind(type) || !KindOf(type).IsValve())
            throw new ToolkitException(EpanetError.IllegalOption, Invariant($"{type} is no type of valve."));
        var newType = NewElements.ValveTypeOf(KindOf(type));
        if (newType == valve.Type)
            return valve;
        double setting = valve.Type == ValveType.Gpv || newType == ValveType.Gpv ? 0 : valve.Setting;
        var changed = valve with
        {
            Type = newType,
            Setting = newType == ValveType.Pcv ? Math.Min(setting, FullOpening) : setting,
            Status = LinkValues.InitialStatus(valve),
            Curve = null,
            Line = SourceLine.None,
        };
        RequireSoundPlace(project.Editor, changed);
        if (newType == ValveType.Gpv && project.Editor.Uses.ActionsOn(valve.Id).Any(each => each.Setting is not null))
            throw new ToolkitException(
                EpanetError.UncontrollableLink,
                $"a control or rule gives valve {valve.Id} a setting, which a GPV cannot take."
            );
        return changed;
    }

    public static void SetEnds(Project project, int index, int from, int to)
    {
        project.RequireClosedSolvers();
        int position = PositionEvenIfClosed(project, index);
        var editor = project.Editor;
        var link = editor.Links[position] with
        {
            From = NodeList.At(project, from).Id,
            To = NodeList.At(project, to).Id,
        };
        RequireTwoNodes(link);
        RequireSoundPlace(editor, link);
        editor.Links[position] = link;
    }

    private static bool IsKind(int type) => type is >= 0 and <= byte.MaxValue && Enum.IsDefined((LinkKind)type);

    /// <summary>EN_LinkType has the numbers of the binary results.</summary>
    private static LinkKind KindOf(int type) =>
        IsKind(type) ? (LinkKind)type : throw new ToolkitException(EpanetError.IllegalParameter);

    /// <summary>For the calls to which a project that is not open is one with no links.</summary>
    private static int PositionEvenIfClosed(Project project, int index) =>
        project.IsOpen ? project.LinkPosition(index) : throw new ToolkitException(EpanetError.UndefinedLink);

    private static void RequireUnused(Project project, string id)
    {
        project.RequireLegal(id);
        Ids.RequireUnused(id, project.Editor.LinkIndex(id));
    }

    private static void RequireRemovable(NetworkEditor editor, Link link, Dependents dependents)
    {
        if (dependents == Dependents.ForbidRemoval && editor.Uses.IsInControlOrRule(ElementName.OfLink(link.Id)))
            throw new ToolkitException(EpanetError.UsedInControl, $"a control or rule names {Findings.Name(link)}.");
    }

    private static void RequireTwoNodes(Link link)
    {
        if (link.From == link.To)
            throw new ToolkitException(EpanetError.SameEndNodes, $"both ends of {link.Id} are at node {link.From}.");
    }

    private static void RequireSoundPlace(NetworkEditor editor, Link link)
    {
        if (link is not Valve valve)
            return;
        var findings = new Findings(null);
        ValveLayoutChecks.Run(editor, valve, findings);
        if (findings.Problems is [var first, ..])
            throw new ToolkitException((EpanetError)first.EpanetCode, first.Message);
    }
}

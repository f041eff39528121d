using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Elements;

/// <summary>The part of EN_ObjectType that can have a comment.</summary>
internal enum Annotated
{
    Node,
    Link,
    Pattern,
    Curve,
}

/// <summary>Comments and tags. Here EPANET has one code for a wrong kind, a wrong index and a project that is not open.</summary>
internal static class Annotations
{
    /// <summary>EN_MAXMSG.</summary>
    private const int MaxBytes = 255;

    public static string GetComment(Project project, Annotated kind, int index)
    {
        int position = Position(project, kind, index);
        var editor = project.Editor;
        string? comment = kind switch
        {
            Annotated.Node => editor.Nodes[position].Comment,
            Annotated.Link => editor.Links[position].Comment,
            Annotated.Pattern => editor.Patterns[position].Comment,
            _ => editor.Curves[position].Comment,
        };
        return comment ?? "";
    }

    public static void SetComment(Project project, Annotated kind, int index, string text)
    {
        int position = Position(project, kind, index);
        var editor = project.Editor;
        string? comment = project.ShortenedOrNone(text, MaxBytes);
        switch (kind)
        {
            case Annotated.Node:
                editor.Nodes[position] = editor.Nodes[position] with { Comment = comment };
                break;
            case Annotated.Link:
                editor.Links[position] = editor.Links[position] with { Comment = comment };
                break;
            case Annotated.Pattern:
                editor.Patterns[position] = editor.Patterns[position] with { Comment = comment };
                break;
            default:
                editor.Curves[position] = editor.Curves[position] with { Comment = comment };
                break;
        }
    }

    public static string GetTag(Project project, Annotated kind, int index)
    {
        int position = TaggedPosition(project, kind, index);
        string? tag = kind == Annotated.Node ? project.Editor.Nodes[position].Tag : project.Editor.Links[position].Tag;
        return tag ?? "";
    }

    public static void SetTag(Project project, Annotated kind, int index, string text)
    {
        int position = TaggedPosition(project, kind, index);
        var editor = project.Editor;
        string? tag = project.ShortenedOrNone(text, MaxBytes);
        if (tag is not null && !ElementChecks.CanBeWritten(tag))
            throw new ToolkitException(EpanetError.IllegalFormat, $"the tag \"{tag}\" cannot stand in an .inp file.");
        if (kind == Annotated.Node)
            editor.Nodes[position] = editor.Nodes[position] with { Tag = tag };
        else
            editor.Links[position] = editor.Links[position] with { Tag = tag };
    }

    private static int TaggedPosition(Project project, Annotated kind, int index) =>
        kind is Annotated.Node or Annotated.Link
            ? Position(project, kind, index)
            : throw new ToolkitException(EpanetError.IllegalParameter);

    private static int Position(Project project, Annotated kind, int index)
    {
        int count = kind switch
        {
            _ when !project.IsOpen => 0,
            Annotated.Node => project.Editor.Nodes.Count,
            Annotated.Link => project.Editor.Links.Count,
            Annotated.Pattern => project.Editor.Patterns.Count,
            Annotated.Curve => project.Editor.Curves.Count,
            _ => 0,
        };
        return Project.Position(index, count, EpanetError.IllegalParameter);
    }
}

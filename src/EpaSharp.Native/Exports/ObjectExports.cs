using System.Runtime.InteropServices;
using EpaSharp.Native.Elements;
using static EpaSharp.Native.Exports.Border;
using static EpaSharp.Native.Exports.Conversions;

namespace EpaSharp.Native.Exports;

/// <summary>Counts, comments and tags, of any kind of object.</summary>
internal static unsafe class ObjectExports
{
    [UnmanagedCallersOnly(EntryPoint = "EN_getcount")]
    private static int GetCountExport(nint handle, Counted kind, int* count) => GetCount(handle, kind, count);

    [UnmanagedCallersOnly(EntryPoint = "ENgetcount")]
    private static int GetCountTwin(Counted kind, int* count) => GetCount(Handles.Single, kind, count);

    private static int GetCount(nint handle, Counted kind, int* count) =>
        Call(handle, project => Zeroed(count) = Counts.Get(project, kind));

    [UnmanagedCallersOnly(EntryPoint = "EN_getcomment")]
    private static int GetCommentExport(nint handle, Annotated kind, int index, byte* comment) =>
        GetComment(handle, kind, index, comment);

    [UnmanagedCallersOnly(EntryPoint = "ENgetcomment")]
    private static int GetCommentTwin(Annotated kind, int index, byte* comment) =>
        GetComment(Handles.Single, kind, index, comment);

    private static int GetComment(nint handle, Annotated kind, int index, byte* comment) => Call(handle, project =>
        {
            Out(comment) = 0;
            PutText(project, comment, Annotations.GetComment(project, kind, index), MaxMessage);
        });

    [UnmanagedCallersOnly(EntryPoint = "EN_setcomment")]
    private static int SetCommentExport(nint handle, Annotated kind, int index, byte* comment) =>
        SetComment(handle, kind, index, comment);

    [UnmanagedCallersOnly(EntryPoint = "ENsetcomment")]
    private static int SetCommentTwin(Annotated kind, int index, byte* comment) =>
        SetComment(Handles.Single, kind, index, comment);

    private static int SetComment(nint handle, Annotated kind, int index, byte* comment) =>
        Call(handle, project => Annotations.SetComment(project, kind, index, TextOrEmpty(project, comment)));

    [UnmanagedCallersOnly(EntryPoint = "EN_gettag")]
    private static int GetTagExport(nint handle, Annotated kind, int index, byte* tag) =>
        GetTag(handle, kind, index, tag);

    [UnmanagedCallersOnly(EntryPoint = "ENgettag")]
    private static int GetTagTwin(Annotated kind, int index, byte* tag) => GetTag(Handles.Single, kind, index, tag);

    private static int GetTag(nint handle, Annotated kind, int index, byte* tag) => Call(handle, project =>
        {
            Out(tag) = 0;
            PutText(project, tag, Annotations.GetTag(project, kind, index), MaxMessage);
        });

    [UnmanagedCallersOnly(EntryPoint = "EN_settag")]
    private static int SetTagExport(nint handle, Annotated kind, int index, byte* tag) =>
        SetTag(handle, kind, index, tag);

    [UnmanagedCallersOnly(EntryPoint = "ENsettag")]
    private static int SetTagTwin(Annotated kind, int index, byte* tag) => SetTag(Handles.Single, kind, index, tag);

    private static int SetTag(nint handle, Annotated kind, int index, byte* tag) =>
        Call(handle, project => Annotations.SetTag(project, kind, index, TextOrEmpty(project, tag)));
}

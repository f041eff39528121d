using System.Runtime.InteropServices;
using EpaSharp.Native.Projects;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Exports;

/// <summary>Where C ends: handles become projects, pointers become values, and exceptions become codes.</summary>
internal static unsafe class Border
{
    /// <summary>The longest ID, title line, and comment or message, in bytes before the closing zero.</summary>
    public const int MaxId = 31;
    public const int MaxTitle = 79;
    public const int MaxMessage = 255;

    /// <summary>Does some work on a project, and gives 0 or the code of its error.</summary>
    public static int Call(nint handle, Action<Project> work)
    {
        try
        {
            work(Handles.Find(handle));
            return 0;
        }
        catch (Exception error)
        {
            return CodeOf(error);
        }
    }

    /// <summary>For work that gives a warning's code, or 0.</summary>
    public static int CallForWarning(nint handle, Func<Project, int> work)
    {
        try
        {
            return work(Handles.Find(handle));
        }
        catch (Exception error)
        {
            return CodeOf(error);
        }
    }

    public static int CodeOf(Exception error) =>
        error switch
        {
            ToolkitException refusal => (int)refusal.Code,
            InputException input => input.Problems[0].EpanetCode,
            _ => (int)EpanetError.OutOfMemory,
        };

    /// <summary>The place of an output.</summary>
    public static ref T Out<T>(T* place)
        where T : unmanaged => ref *NotNull(place);

    public static Span<T> Values<T>(T* first, int count)
        where T : unmanaged => count <= 0 ? [] : new Span<T>(NotNull(first), count);

    public static string Text(Project project, byte* text) =>
        project.Encoding.GetString(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(NotNull(text)));

    /// <summary>For an argument that may be left out.</summary>
    public static string TextOrEmpty(Project project, byte* text) => text is null ? "" : Text(project, text);

    public static string Path(byte* path) => Marshal.PtrToStringUTF8((nint)NotNull(path))!;

    /// <summary>Writes at most so many bytes, and a closing zero.</summary>
    public static void PutText(Project project, byte* place, string text, int maxBytes)
    {
        var buffer = new Span<byte>(NotNull(place), maxBytes + 1);
        var kept = text.AsSpan(0, Math.Min(text.Length, maxBytes));
        while (project.Encoding.GetByteCount(kept) > maxBytes)
            kept = kept[..^1];
        buffer[project.Encoding.GetBytes(kept, buffer)] = 0;
    }

    private static T* NotNull<T>(T* pointer)
        where T : unmanaged =>
        pointer is not null ? pointer : throw new ToolkitException(EpanetError.IllegalParameter, "a pointer is null.");
}

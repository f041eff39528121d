using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using EpaSharp.Hydraulics;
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

    /// <summary>An exception's code, which is never 0. Its cause is kept for EN_geterror.</summary>
    public static int CodeOf(Exception error)
    {
        try
        {
            var (code, cause) = Explain(error);
            LastError.Keep(code, cause);
            return code;
        }
        catch (OutOfMemoryException)
        {
            return (int)EpanetError.OutOfMemory;
        }
    }

    /// <summary>The place of an output.</summary>
    public static ref T Out<T>(T* place)
        where T : unmanaged => ref *NotNull(place);

    public static Span<T> Values<T>(T* first, int count)
        where T : unmanaged => count <= 0 ? [] : new Span<T>(NotNull(first), count);

    public static string Text(Project project, byte* text)
    {
        var bytes = Bytes(text);
        if (project.Encoding is UTF8Encoding && !Utf8.IsValid(bytes))
            project.KeepAnyBytes();
        return project.Encoding.GetString(bytes);
    }

    /// <summary>For an argument that may be left out.</summary>
    public static string TextOrEmpty(Project project, byte* text) => text is null ? "" : Text(project, text);

    public static string Path(byte* path) => AnyBytesEncoding.Instance.GetString(Bytes(path));

    /// <summary>Writes at most so many bytes, and a closing zero. No letter is cut in two.</summary>
    public static void PutText(Project project, byte* place, string text, int maxBytes)
    {
        var encoding = project.Encoding;
        var kept = project.Shortened(text, maxBytes);
        var buffer = new Span<byte>(NotNull(place), encoding.GetByteCount(kept) + 1);
        encoding.GetBytes(kept, buffer);
        buffer[^1] = 0;
    }

    private static (int Code, string? Cause) Explain(Exception error) =>
        error switch
        {
            ToolkitException { Code: not EpanetError.None } refusal => ((int)refusal.Code, refusal.Cause),
            InputException input => Explain(input.Problems),
            NoSolutionException => ((int)EpanetError.CannotSolveHydraulics, error.Message),
            OutOfMemoryException => ((int)EpanetError.OutOfMemory, null),
            _ => (LastError.Fault, $"{error.GetType().Name}: {error.Message}"),
        };

    /// <summary>Some mistakes have no number in EPANET, which does not look for them.</summary>
    private static (int Code, string? Cause) Explain(ImmutableArray<Problem> problems) =>
        problems.FirstOrDefault(problem => problem.EpanetCode > 0 && !problem.IsWarning) is { } numbered
            ? (numbered.EpanetCode, numbered.Message)
            : ((int)EpanetError.InputErrors, problems.FirstOrDefault()?.Message);

    private static ReadOnlySpan<byte> Bytes(byte* text) =>
        MemoryMarshal.CreateReadOnlySpanFromNullTerminated(NotNull(text));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T* NotNull<T>(T* pointer)
        where T : unmanaged
    {
        if (pointer is null)
            RefuseNull();
        return pointer;
    }

    [DoesNotReturn]
    private static void RefuseNull() => throw new ToolkitException(EpanetError.IllegalParameter, "a pointer is null.");
}

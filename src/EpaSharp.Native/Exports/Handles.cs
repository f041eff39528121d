using System.Collections.Concurrent;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Exports;

/// <summary>A handle is a serial number and no address, so that a stale or made-up one is known for what it is.</summary>
internal static class Handles
{
    private static readonly ConcurrentDictionary<nint, Project> Projects = [];
    private static long lastSerial;

    /// <summary>The one project of the functions that take no handle.</summary>
    public static nint Single { get; } = Create();

    public static nint Create()
    {
        nint handle = (nint)Interlocked.Increment(ref lastSerial);
        Projects[handle] = new Project();
        return handle;
    }

    public static Project Find(nint handle) =>
        Projects.TryGetValue(handle, out var project) ? project : throw new ToolkitException(EpanetError.NoNetwork);

    public static Project? Remove(nint handle) => Projects.TryRemove(handle, out var project) ? project : null;
}

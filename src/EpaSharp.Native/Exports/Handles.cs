using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using EpaSharp.Native.Projects;
using EpaSharp.Validation;

namespace EpaSharp.Native.Exports;

/// <summary>
/// A handle is a serial number and no address, so that a stale or made-up one is known for what it is. Its last bits are its
/// place in a table, which is read without a lock.
/// </summary>
internal static class Handles
{
    private static readonly Lock Changing = new();

    /// <summary>Its length is a power of two, and it is at most half full.</summary>
    private static volatile Entry?[] table = new Entry?[16];
    private static int count;

    /// <summary>Far from the small numbers that a caller might pass by mistake.</summary>
    private static nint lastSerial = 0x1000_0000;

    /// <summary>The one project of the functions that take no handle.</summary>
    public static nint Single { get; } = Create();

    public static nint Create()
    {
        var project = new Project();
        lock (Changing)
        {
            if (2 * count >= table.Length)
                Grow();
            do lastSerial++;
            while (Place(table, lastSerial) is not null);
            Volatile.Write(ref Place(table, lastSerial), new Entry(lastSerial, project));
            count++;
            return lastSerial;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Project Find(nint handle)
    {
        var entry = Place(table, handle);
        if (entry is null || entry.Handle != handle)
            RefuseHandle();
        return entry.Project;
    }

    /// <summary>Null if there is no such project. The single one stays, though a callback is given its handle.</summary>
    public static Project? Remove(nint handle)
    {
        lock (Changing)
        {
            var entry = Place(table, handle);
            if (entry is null || entry.Handle != handle || handle == Single)
                return null;
            Place(table, handle) = null;
            count--;
            return entry.Project;
        }
    }

    private static ref Entry? Place(Entry?[] entries, nint handle) => ref entries[(int)handle & (entries.Length - 1)];

    /// <summary>Handles that differ in their last bits still differ in one bit more, so none collide.</summary>
    private static void Grow()
    {
        var larger = new Entry?[2 * table.Length];
        foreach (var entry in table.OfType<Entry>())
            Place(larger, entry.Handle) = entry;
        table = larger;
    }

    [DoesNotReturn]
    private static void RefuseHandle() =>
        throw new ToolkitException(EpanetError.NoNetwork, "the handle is null, or its project has been deleted.");

    private sealed record Entry(nint Handle, Project Project);
}

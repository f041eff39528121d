using System.Runtime.InteropServices;
using System.Text.Unicode;
using EpaSharp.Native.Files;
using EpaSharp.Validation;

namespace EpaSharp.Native.Exports;

/// <summary>The functions that belong to no project: the version, and what an error means.</summary>
internal static unsafe class MessageExports
{
    /// <summary>The release of EPANET whose interface this is, 2.3.5. Programs choose their calls by it.</summary>
    private const int InterfaceVersion = 20305;

    [UnmanagedCallersOnly(EntryPoint = "EN_getversion")]
    private static int GetVersion(int* version) => PutVersion(version);

    [UnmanagedCallersOnly(EntryPoint = "ENgetversion")]
    private static int GetVersionSingle(int* version) => PutVersion(version);

    [UnmanagedCallersOnly(EntryPoint = "EN_geterror")]
    private static int GetError(int code, byte* message, int size) => PutError(code, message, size);

    [UnmanagedCallersOnly(EntryPoint = "ENgeterror")]
    private static int GetErrorSingle(int code, byte* message, int size) => PutError(code, message, size);

    private static int PutVersion(int* version)
    {
        if (version is null)
            return (int)EpanetError.IllegalParameter;
        *version = InterfaceVersion;
        return 0;
    }

    /// <summary>Writes at most so many bytes of UTF-8, the closing zero among them. Its own failure does not count as the last error.</summary>
    private static int PutError(int code, byte* message, int size)
    {
        if (message is null || size < 1)
            return (int)EpanetError.IllegalParameter;
        try
        {
            Utf8.FromUtf16(ErrorMessages.Of(code), new Span<byte>(message, size - 1), out _, out int length);
            message[length] = 0;
            return size > 1 ? 0 : (int)EpanetError.IllegalParameter;
        }
        catch (OutOfMemoryException)
        {
            return (int)EpanetError.OutOfMemory;
        }
    }
}

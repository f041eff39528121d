using System.Text;
using EpaSharp.Native.Projects;

namespace EpaSharp.Native.Exports;

/// <summary>The caller's C functions, as delegates. A null pointer gives none.</summary>
internal static unsafe class Callbacks
{
    /// <summary>For <c>void show(char *message)</c>.</summary>
    public static Action<string>? ForProgress(nint function, Project project)
    {
        if (function == 0)
            return null;
        return message => project.CallBack(() => Show(message));

        void Show(string message)
        {
            // The function may write into the message, for which EPANET's buffer has this much room.
            byte* buffer = stackalloc byte[Border.MaxMessage + 1];
            buffer[Encoding.ASCII.GetBytes(message, new Span<byte>(buffer, Border.MaxMessage))] = 0;
            ((delegate* unmanaged[Cdecl]<byte*, void>)function)(buffer);
        }
    }

    /// <summary>For <c>void write(void *userData, EN_Project project, const char *line)</c>.</summary>
    public static Action<string>? ForReport(nint function, nint handle, Project project)
    {
        if (function == 0)
            return null;
        var report = project.Report;
        return line => project.CallBack(() => Write(line));

        void Write(string line)
        {
            fixed (byte* text = report.Encoding.GetBytes(line + '\0'))
                ((delegate* unmanaged[Cdecl]<nint, nint, byte*, void>)function)(report.UserData, handle, text);
        }
    }
}

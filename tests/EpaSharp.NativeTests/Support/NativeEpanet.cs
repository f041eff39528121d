namespace EpaSharp.NativeTests.Support;

/// <summary>EPANET as a shared library. It takes one call at a time, as its parser keeps some state in statics.</summary>
internal sealed class NativeEpanet(string path) : Library
{
    private readonly Lock turn = new();
    private readonly LoadedLibrary forHandles = LoadedLibrary.FromFile(path);
    private LoadedLibrary forTwins;

    public override int Invoke(Function function, object[] values)
    {
        lock (turn)
            return (function.IsTwin ? forTwins : forHandles).Invoke(function, values);
    }

    /// <summary>Only another copy of the library has another single project.</summary>
    public override void RenewSingleProject()
    {
        string copy = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}-{Path.GetFileName(path)}");
        File.Copy(path, copy);
        forTwins = LoadedLibrary.FromFile(copy);
        if (!OperatingSystem.IsWindows())
            File.Delete(copy);
    }
}

using System.Diagnostics;

namespace EpaSharp.NativeTests.Published;

/// <summary>A scratch folder with the sample town in it, for commands that use the published files in $LIB.</summary>
internal sealed class Shell : IDisposable
{
    private readonly string library;
    private readonly DirectoryInfo folder;

    public Shell()
    {
        string path = Environment.GetEnvironmentVariable(Library.OursVariable);
        Places.Need(!string.IsNullOrEmpty(path), $"the published library, named by {Library.OursVariable}");
        library = Path.GetDirectoryName(Path.GetFullPath(path, Places.Root));
        folder = Directory.CreateTempSubdirectory("epasharp-published-");
        File.Copy(Places.Town(), At("town.inp"));
    }

    public string At(string file) => Path.Combine(folder.FullName, file);

    /// <summary>Gives standard output and error together. A script that hangs is ended, and fails.</summary>
    public string Run(string script, int expectedStatus = 0)
    {
        var start = new ProcessStartInfo("timeout", ["120", "bash", "-ec", $"exec 2>&1\n{script}"])
        {
            RedirectStandardOutput = true,
            WorkingDirectory = folder.FullName,
        };
        start.Environment["LIB"] = library;
        start.Environment["ROOT"] = Places.Root;
        using var process = Process.Start(start);
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.That(process.ExitCode, Is.EqualTo(expectedStatus), output);
        return output;
    }

    public void Dispose() => folder.Delete(recursive: true);
}

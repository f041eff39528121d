using System.Diagnostics;
using System.Reflection;

[assembly: Parallelizable(ParallelScope.All)]
[assembly: FixtureLifeCycle(LifeCycle.InstancePerTestCase)]

namespace EpaSharp.LibraryTests;

/// <summary>A test with a folder of its own, which can set a C# program's results beside the command's.</summary>
internal abstract class LibraryTest
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("epasharp-test-");

    [TearDown]
    public void RemoveFolder() => scratch.Delete(recursive: true);

    /// <summary>A file of the sample networks, such as town/town.inp.</summary>
    protected static string Sample(string path)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "EpaSharp.sln")))
            root = root.Parent;
        return Path.GetFullPath(Path.Combine(root.FullName, "networks", path));
    }

    /// <summary>Runs the program, which must end with status 0. A process of its own would spend a second or two in the JIT.</summary>
    protected static void Command(params string[] args)
    {
        string[] quiet = [.. args, "--quiet"];
        int status = (int)Assembly.Load("EpaSharp.Cli").EntryPoint.Invoke(null, [quiet]);
        Assert.That(status, Is.Zero, () => ErrorsOf(quiet));
    }

    protected string At(string name) => Path.Combine(scratch.FullName, name);

    /// <summary>The numbers of one column, in a table of the scratch folder whose cells have no commas.</summary>
    protected double[] Column(string table, string column)
    {
        string[] lines = File.ReadAllLines(At(table));
        int place = Array.IndexOf(lines[0].Split(','), column);
        return [.. lines.Skip(1).Select(line => double.Parse(line.Split(',')[place], CultureInfo.InvariantCulture))];
    }

    /// <summary>Two folders of the scratch folder hold the same tables, byte for byte.</summary>
    protected void AssertSameTables(string expected, string actual)
    {
        string[] Tables(string name) =>
            [
                .. Directory
                    .GetFiles(At(name), "*.csv", SearchOption.AllDirectories)
                    .Select(file => Path.GetRelativePath(At(name), file)),
            ];
        Assert.That(Tables(actual), Is.Not.Empty.And.EquivalentTo(Tables(expected)));
        foreach (string table in Tables(expected))
            Assert.That(
                File.ReadAllText(At($"{actual}/{table}")),
                Is.EqualTo(File.ReadAllText(At($"{expected}/{table}"))),
                table
            );
    }

    /// <summary>The program writes past the console's writers, so only a process of its own shows what it says.</summary>
    private static string ErrorsOf(string[] args)
    {
        string program = Path.Combine(
            AppContext.BaseDirectory,
            "EpaSharp.Cli" + (OperatingSystem.IsWindows() ? ".exe" : "")
        );
        using var process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardError = true });
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return errors;
    }
}

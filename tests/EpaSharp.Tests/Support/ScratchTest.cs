using System.Diagnostics;
using System.Text.Json.Nodes;
using CsvHelper;
using EpaSharp.Cli.Commands;
using EpaSharp.Cli.Terminal;

namespace EpaSharp.Tests.Support;

internal sealed record Outcome(int Status, string Output, string Errors)
{
    public Outcome Succeeded()
    {
        Assert.That(Status, Is.Zero, Output + Errors);
        return this;
    }
}

/// <summary>A test with a folder of its own, in which it uses the program as a user would.</summary>
internal abstract class ScratchTest
{
    /// <summary>For a long study whose causes no assertion reads. By default, they can take three times as long as the study.</summary>
    protected const string FewCauses = "--cause-sample=4";

    private readonly Lazy<DirectoryInfo> folder = new(() => Directory.CreateTempSubdirectory("epasharp-test-"));

    [TearDown]
    public void RemoveFolder()
    {
        if (folder.IsValueCreated)
            folder.Value.Delete(recursive: true);
    }

    public static Outcome Epasharp(params string[] args)
    {
        using StringWriter output = new(),
            errors = new();
        int status = Application.Run(args, new ConsoleOutput(() => output, () => errors));
        return new(status, output.ToString(), errors.ToString());
    }

    public static Process Start(
        string[] words,
        string directory = null,
        params (string Name, string Value)[] environment
    )
    {
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = directory,
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        return Process.Start(start);
    }

    public static Outcome Execute(
        string[] words,
        string directory = null,
        params (string Name, string Value)[] environment
    )
    {
        using var process = Start(words, directory, environment);
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, errors.Result);
    }

    public static List<Dictionary<string, string>> ParseCsv(string text)
    {
        using var reader = new CsvReader(new StringReader(text), CultureInfo.InvariantCulture);
        return
        [
            .. reader
                .GetRecords<dynamic>()
                .Select(row =>
                    ((IDictionary<string, object>)row).ToDictionary(cell => cell.Key, cell => (string)cell.Value)
                ),
        ];
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    protected string At(string name) => Path.Combine(folder.Value.FullName, name);

    protected string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(name)));
        File.WriteAllText(At(name), text);
        return At(name);
    }

    /// <summary>Copies all that a folder of fixtures holds into this test's folder.</summary>
    protected void CopyFixture(string name)
    {
        foreach (string file in Directory.GetFiles(Places.Fixture(name), "*", SearchOption.AllDirectories))
        {
            string copy = At(Path.GetRelativePath(Places.Fixture(name), file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }
    }

    protected List<Dictionary<string, string>> Csv(string name) => ParseCsv(File.ReadAllText(At(name)));

    protected double[] Column(string name, string column) => [.. Csv(name).Select(row => Number(row[column]))];

    protected JsonNode Summary(string results = "out") =>
        JsonNode.Parse(File.ReadAllText(At($"{results}/summary.json")));

    /// <summary>Runs a study into a folder, and gives its summary.</summary>
    protected JsonNode Quake(string results, params string[] args)
    {
        Epasharp(["quake", .. args, "--out", At(results)]).Succeeded();
        return Summary(results);
    }

    /// <summary>Every result, the page too. A checkpoint's bytes depend on when it was saved.</summary>
    protected void AssertSameFolders(string a, string b, SearchOption depth = SearchOption.AllDirectories)
    {
        string[] Files(string name) =>
            [.. Directory.GetFiles(At(name), "*", depth).Select(file => Path.GetRelativePath(At(name), file))];
        Assert.That(Files(b), Is.EquivalentTo(Files(a)));
        foreach (string file in Files(a).Where(file => !file.EndsWith(".bin", StringComparison.Ordinal)))
            Assert.That(File.ReadAllText(At($"{b}/{file}")), Is.EqualTo(File.ReadAllText(At($"{a}/{file}"))), file);
    }

    protected void AssertSameTables(string a, string b)
    {
        foreach (string table in (string[])["nodes.csv", "realizations.csv", "convergence.csv"])
            Assert.That(
                File.ReadAllText(At($"{b}/{table}")),
                Is.EqualTo(File.ReadAllText(At($"{a}/{table}"))),
                $"{table} of {b}"
            );
    }
}

using System.Text.Json.Nodes;
using EpaSharp.Cli.Arguments;
using EpaSharp.Cli.Tables;
using EpaSharp.Cli.Terminal;
using EpaSharp.Text;

namespace EpaSharp.Cli.Commands;

internal static class ExampleCommand
{
    private static readonly string[] Names = ["town", "siphon", "village"];
    private static readonly Flag Name = new("name", "NAME", "town (default) for earthquakes, siphon for ageing, or village for design.");

    public static Command Definition =>
        new(
            "example",
            "Write a sample network and its study files into a folder.",
            "example town",
            [new("DIR", "The folder. No file in it is replaced.")],
            [Name],
            Run
        );

    private static int Run(Settings given, Screen screen)
    {
        var (folder, assembly) = (given.Operands[0], typeof(ExampleCommand).Assembly);
        string example = Names[given.Choice(Name, Names) ?? 0],
            prefix = $"Examples/{example}/";
        if (folder.Length == 0 || File.Exists(folder))
            throw new InputException("a folder is needed for the example.", folder);
        var files = assembly
            .GetManifestResourceNames()
            .Where(name => name.Replace('\\', '/').StartsWith(prefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(name => (Resource: name, Path: Path.Combine(folder, name[prefix.Length..])))
            .ToList();
        foreach (var (_, path) in files.Where(file => Path.Exists(file.Path)))
            throw new InputException("this file is there already, so nothing was written. Name another folder.", path);
        Directory.CreateDirectory(folder);
        foreach (var (resource, path) in files)
        {
            using var source = assembly.GetManifestResourceStream(resource)!;
            using var file = new PendingFile(path);
            source.CopyTo(file.Stream);
            file.Commit();
        }
        screen.Say(
            $"Wrote the sample {example} into {folder}."
                + (example == Names[0] ? $" Next:\n  epasharp quake \"{Path.Combine(folder, "study.toml")}\" --out results" : "")
        );
        screen.SayJson(() => new JsonObject { ["files"] = Json.Array(files.Select(file => file.Path)) });
        return ExitCode.Done;
    }
}

using System.Text;
using EpaSharp.Model;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Inp;

/// <summary>Reads and writes EPANET's <c>.inp</c> format.</summary>
public static class InpFile
{
    /// <summary>Reads a model.</summary>
    /// <param name="path">The file.</param>
    /// <param name="codePage">The encoding of a file that is not Unicode; Windows-1252 if null.</param>
    /// <exception cref="InputException">The file cannot be read, or has mistakes.</exception>
    public static Network Read(string path, Encoding? codePage = null) =>
        Accept(Inspect(Guard.NotNull(path), codePage));

    /// <summary>Reads a model from its text.</summary>
    /// <exception cref="InputException">The text has mistakes.</exception>
    public static Network Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var file = TextFile.Decode(Encoding.UTF8.GetBytes(text));
        return Accept(InpReader.Read(file, path: null));
    }

    /// <summary>Writes a model so that it reads back the same. The file appears only when it is whole.</summary>
    /// <exception cref="InputException">The model has mistakes.</exception>
    public static void Write(Network network, string path)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentException.ThrowIfNullOrEmpty(path);
        NetworkValidator.Require(network);
        WriteUnchecked(network, path);
    }

    /// <summary>Also writes a model that is still being built, and cannot be run.</summary>
    internal static void WriteUnchecked(Network network, string path)
    {
        string text = FormatUnchecked(network);
        // A copy may have gained names that the original's code page lacks.
        bool fits = network.Encoding.GetString(network.Encoding.GetBytes(text)) == text;
        PendingFile.WriteText(path, writer => writer.Write(text), fits ? network.Encoding : null);
    }

    internal static string Format(Network network)
    {
        NetworkValidator.Require(network);
        return FormatUnchecked(network);
    }

    private static string FormatUnchecked(Network network)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        var output = new SectionWriter(text);
        output.Section("TITLE");
        foreach (string line in network.Title.SelectMany(title => title.Split('\n')))
            output.Raw(line.TrimStart().StartsWith('[') ? "- " + line : line);
        var elements = new ElementWriter(network, output);
        elements.WriteNetwork();
        elements.WriteSeries();
        new OperationWriter(network, output).Write();
        new OptionWriter(network, output).Write();
        elements.WriteMap();
        text.WriteLine("\n[END]");
        return text.ToString();
    }

    internal static InpReading Inspect(string path, Encoding? codePage = null) =>
        InpReader.Read(Load(path, codePage), path);

    internal static TextFile Load(string path, Encoding? codePage = null)
    {
        // Text of another kind would be quoted back line by line, each line a mistake.
        if (FileKind.Of(path) is { } kind && kind != FileKind.Model)
            throw kind.Refusal("an EPANET model (.inp)", path);
        return TextFile.Read(path, codePage);
    }

    private static Network Accept(InpReading reading)
    {
        InputException.ThrowIfAnyError(reading.Problems);
        return reading.Network;
    }
}

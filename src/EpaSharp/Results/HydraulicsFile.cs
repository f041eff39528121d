using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Results;

/// <summary>The file that a model's HYDRAULICS option names, open for one whole run. As in EPANET, its name starts from the working directory.</summary>
internal sealed class HydraulicsFile : IDisposable
{
    private readonly FileStream? used;
    private readonly PendingFile? saved;

    /// <exception cref="InputException">The file may not be written.</exception>
    public HydraulicsFile(CompiledNetwork network, string path, bool isUsed)
    {
        Path = path;
        if (isUsed)
        {
            try
            {
                used = HydraulicsReader.Open(path, HydraulicsLayout.Of(network));
                Reader = new HydraulicsReader(used, network, path);
            }
            catch (InputException error)
            {
                Unusable = error.Problems[0];
            }
        }
        else
        {
            saved = Create(path);
            Writer = new HydraulicsWriter(saved.Stream, network);
            Writer.WriteHeader();
        }
    }

    public string Path { get; }

    /// <summary>Why the file of USE is missing or does not fit. As in EPANET, the hydraulics are then solved.</summary>
    public Problem? Unusable { get; }

    /// <summary>Null unless the option is USE, and the file fits.</summary>
    public HydraulicsReader? Reader { get; }

    /// <summary>Null unless the option is SAVE.</summary>
    public HydraulicsWriter? Writer { get; }

    /// <summary>Refuses outputs that would replace the model, the hydraulics that it uses, or each other.</summary>
    public static void Protect(Network model, string? reportPath, string? resultsPath)
    {
        var file = model.Options.HydraulicsFile;
        string? read = file is { IsUsed: true } ? file.Value.Path : null;
        string? written = file is { IsUsed: false } ? file.Value.Path : null;
        PendingFile.Protect([model.SourcePath, read], [reportPath, resultsPath, written]);
    }

    /// <summary>Starts the file of HYDRAULICS SAVE. A line in a model may replace older hydraulics, but must cost the user no other file.</summary>
    /// <exception cref="InputException">It cannot, or may not, be written.</exception>
    public static PendingFile Create(string path)
    {
        InputException Refusal(string cause) =>
            HydraulicsReader.Refusal(
                EpanetError.CannotOpenHydraulicsFile,
                $"HYDRAULICS SAVE cannot write here: {cause}",
                path
            );
        try
        {
            if (NamedOutput.ObjectionTo(path, "hydraulics", HydraulicsReader.StartsAsOne) is { } objection)
                throw Refusal(objection);
            return new PendingFile(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refusal(error.Message);
        }
    }

    /// <summary>Lets a saved file appear.</summary>
    public void Commit() => saved?.Commit();

    public void Dispose()
    {
        Writer?.Dispose();
        used?.Dispose();
        saved?.Dispose();
    }
}

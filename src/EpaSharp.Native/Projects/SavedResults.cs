using EpaSharp.Hydraulics;
using EpaSharp.Quality;
using EpaSharp.Results;
using EpaSharp.Text;

namespace EpaSharp.Native.Projects;

/// <summary>The binary results of one run. The caller's file appears only when they are whole.</summary>
internal sealed class SavedResults : IDisposable
{
    private readonly string? path;
    private readonly PendingFile? file;

    /// <summary>In use if there is no file, or it is a device that cannot be read back.</summary>
    private readonly ScratchStream? scratch;
    private readonly ResultsWriter writer;

    /// <summary>No path means that the results are only for the report.</summary>
    public SavedResults(string? path, CompiledNetwork network, WaterQuality? water)
    {
        this.path = path is null ? null : Path.GetFullPath(path);
        Network = network;
        file = path is null ? null : new PendingFile(path);
        scratch = file is { Stream.CanRead: true } ? null : new ScratchStream();
        try
        {
            writer = new ResultsWriter((Stream?)scratch ?? file!.Stream, network, water);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public CompiledNetwork Network { get; }

    /// <summary>The pumps' meters. Null until the results are whole.</summary>
    public PumpEnergy? Energy { get; private set; }

    public bool IsWhole => Energy is not null;

    public int Periods => writer.Periods;

    /// <inheritdoc cref="ResultsWriter.Statistic"/>
    public Period? Statistic => writer.Statistic;

    /// <summary>A period that comes after the end is dropped.</summary>
    public void Write(Period period)
    {
        if (!IsWhole)
            writer.Write(period);
    }

    public void Finish(PumpEnergy energy, int warningCode)
    {
        writer.Finish(energy, warningCode);
        if (file is not null && scratch is not null)
        {
            scratch.Position = 0;
            scratch.CopyTo(file.Stream);
        }
        file?.Commit();
        Energy = energy;
    }

    /// <summary>Lends whole results to a reader.</summary>
    public void Read(Action<Stream> read)
    {
        using var reopened = scratch is null ? File.OpenRead(path!) : null;
        read((Stream?)reopened ?? scratch!);
    }

    public void Dispose()
    {
        file?.Dispose();
        scratch?.Dispose();
    }
}

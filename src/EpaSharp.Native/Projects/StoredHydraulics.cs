using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Results;
using EpaSharp.Simulating;
using EpaSharp.Text;

namespace EpaSharp.Native.Projects;

/// <summary>The hydraulics that a quality run can replay: those of the project's last saved run, or those of the caller's file.</summary>
internal sealed class StoredHydraulics : IDisposable
{
    private ScratchStream? scratch;
    private HydraulicsWriter? writer;
    private Network? savedModel;
    private FileStream? used;
    private HydraulicsLayout usedLayout;

    /// <summary>The file of HYDRAULICS SAVE, while its run is under way.</summary>
    private PendingFile? copy;

    /// <summary>Whether they reach the end of their run, and may be used.</summary>
    public bool AreWhole { get; set; }

    public bool IsSaving { get; private set; }

    /// <summary>Null unless they are those of the caller's file.</summary>
    public string? UsedPath { get; private set; }

    /// <summary>The meters of the run that was saved.</summary>
    public PumpEnergy? Energy { get; private set; }

    /// <summary>Starts to save a run. One of the same network as the last allocates nothing.</summary>
    /// <param name="run">At its start.</param>
    /// <param name="path">Where a copy is to appear at its end, if anywhere.</param>
    public void BeginSaving(NetworkRun run, string? path)
    {
        var network = run.Network;
        StopSaving();
        StopUsing();
        copy = path is null ? null : HydraulicsFile.Create(path);
        scratch ??= new ScratchStream();
        // Tanks and controls often add as many solutions again.
        long solutions = 1 + 2 * (network.Times.Duration / network.Times.HydraulicStep);
        scratch.Expect(solutions * HydraulicsLayout.Of(network).SolutionBytes);
        scratch.Position = 0;
        if (writer?.Network != network)
            writer = new HydraulicsWriter(scratch, network);
        writer.WriteHeader();
        savedModel = network.Model;
        Energy = run.Energy;
        IsSaving = true;
    }

    /// <summary>For a run that no caller steps into: if it is large enough for a file, a second thread writes that until the saving stops.</summary>
    public void SaveInBackground()
    {
        if (IsSaving && !scratch!.IsInMemory && writer!.Network.LinkCount >= RunFollower.MinLinksForThread)
            writer.StartThread();
    }

    /// <inheritdoc cref="HydraulicsWriter.Take"/>
    public void Take(NetworkRun run)
    {
        if (IsSaving)
            writer!.Take(run);
    }

    /// <inheritdoc cref="HydraulicsWriter.Write"/>
    public void Write(long step)
    {
        if (!IsSaving)
            return;
        // A write that fails leaves a gap, so the saving ends with it.
        IsSaving = false;
        writer!.Write(step);
        IsSaving = step > 0;
        if (IsSaving)
            return;
        scratch!.SetLength(scratch.Position);
        if (copy is not null)
            CopyTo(copy);
        AreWhole = true;
    }

    public void StopSaving()
    {
        IsSaving = false;
        writer?.StopThread();
        copy?.Dispose();
        copy = null;
    }

    /// <summary>Whatever was stored is dropped, even if the file is refused.</summary>
    /// <exception cref="InputException">It cannot be opened, or does not fit.</exception>
    public void Use(string path, HydraulicsLayout model)
    {
        Dispose();
        used = HydraulicsReader.Open(path, model);
        usedLayout = model;
        UsedPath = path;
        AreWhole = true;
    }

    /// <summary>Whether they are of this network's nodes and links, as far as can be told.</summary>
    public bool Fit(CompiledNetwork network)
    {
        if (used is not null)
            return HydraulicsLayout.Of(network) with { Duration = usedLayout.Duration } == usedLayout;
        var solved = writer!.Network;
        return savedModel!.HasElementsOf(network.Model)
            && solved.ModelFrom.AsSpan().SequenceEqual(network.ModelFrom)
            && solved.ModelTo.AsSpan().SequenceEqual(network.ModelTo);
    }

    public HydraulicsReader NewReader(CompiledNetwork network) => new(Source, network, UsedPath);

    public void CopyTo(PendingFile file)
    {
        Source.Position = 0;
        Source.CopyTo(file.Stream);
        file.Commit();
    }

    /// <summary>Drops everything. It may be used again.</summary>
    public void Dispose()
    {
        StopSaving();
        StopUsing();
        writer?.Dispose();
        scratch?.Dispose();
        scratch = null;
        writer = null;
        savedModel = null;
        Energy = null;
        AreWhole = false;
    }

    private Stream Source => (Stream?)used ?? scratch!;

    private void StopUsing()
    {
        used?.Dispose();
        used = null;
        UsedPath = null;
    }
}

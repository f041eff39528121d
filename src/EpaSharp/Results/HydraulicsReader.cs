using System.Runtime.InteropServices;
using EpaSharp.Hydraulics;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Results;

/// <summary>Reads the solutions of a <see cref="HydraulicsLayout"/> in turn, from the first.</summary>
/// <param name="stream">It has this network's numbers of nodes and links. Others may move its position between reads.</param>
/// <param name="network">The network that the solutions are of.</param>
/// <param name="path">The user's file, in which every number is checked; null for what this process stored.</param>
internal sealed class HydraulicsReader(Stream stream, CompiledNetwork network, string? path)
{
    private readonly HydraulicsLayout layout = HydraulicsLayout.Of(network);
    private readonly float[] words = new float[HydraulicsLayout.Of(network).SolutionWords];
    private long position = HydraulicsLayout.HeaderBytes;

    /// <summary>Until when the last solution that was read holds, which is the time of the next one.</summary>
    public long StepEnd { get; private set; }

    public bool HasEnded { get; private set; }

    /// <summary>Opens a user's file, and checks its header against the model.</summary>
    /// <exception cref="InputException">It cannot be opened, is no hydraulics file, or is another model's.</exception>
    public static FileStream Open(string path, HydraulicsLayout model)
    {
        FileStream? file = null;
        try
        {
            file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            CheckHeader(file, path, model);
            var opened = file;
            file = null;
            return opened;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = WhyUnopened(path, error);
            throw Refusal(EpanetError.CannotOpenHydraulicsFile, $"the hydraulics file cannot be opened: {cause}", path);
        }
        finally
        {
            file?.Dispose();
        }
    }

    /// <summary>Whether a file starts as a hydraulics file, of whatever model.</summary>
    public static bool StartsAsOne(string path)
    {
        using var file = File.OpenRead(path);
        Span<int> header = stackalloc int[2];
        file.ReadAtLeast(MemoryMarshal.AsBytes(header), 2 * sizeof(int), throwOnEndOfStream: false);
        return header is [ResultsLayout.Magic, HydraulicsLayout.Version];
    }

    public static InputException Refusal(EpanetError code, string cause, string? path) =>
        new([new Problem(cause) { File = path, EpanetCode = (int)code }]);

    /// <exception cref="InputException">There is no next solution, or it is damaged.</exception>
    public void Read(SolvedTime solved)
    {
        if (HasEnded)
            throw Unreadable($"the hydraulics end at {Numbers.Clock(StepEnd)}, where their run stopped.");
        var bytes = MemoryMarshal.AsBytes(words.AsSpan());
        stream.Position = position;
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            throw Unreadable($"the hydraulics file is cut short: it lacks the solution at {Numbers.Clock(StepEnd)}.");
        int time = BitConverter.SingleToInt32Bits(words[0]);
        int step = BitConverter.SingleToInt32Bits(words[^1]);
        if (time != StepEnd || step < 0)
            throw Unreadable($"the hydraulics are damaged: no solution follows on at {Numbers.Clock(StepEnd)}.");
        if (path is not null && !HasSoundValues())
            throw Unreadable($"the solution at {Numbers.Clock(time)} is damaged: it holds an impossible value.");
        Unpack(solved);
        solved.Seconds = time;
        position += bytes.Length;
        StepEnd += step;
        HasEnded = step == 0;
    }

    private static void CheckHeader(FileStream file, string path, HydraulicsLayout model)
    {
        InputException Mismatch(string cause) => Refusal(EpanetError.HydraulicsFileMismatch, cause, path);
        if (!file.CanSeek || file.Length < HydraulicsLayout.HeaderBytes)
            throw Mismatch("this is not a hydraulics file: it is too short.");
        Span<int> header = stackalloc int[HydraulicsLayout.HeaderWords];
        file.ReadExactly(MemoryMarshal.AsBytes(header));
        if (header[0] != ResultsLayout.Magic)
            throw Mismatch("this is not a hydraulics file: it does not start as one. HYDRAULICS SAVE writes one.");
        if (header[1] == ResultsLayout.Version)
            throw Mismatch("these are binary results, and a hydraulics file is needed. HYDRAULICS SAVE writes one.");
        if (header[1] != HydraulicsLayout.Version)
            throw Mismatch(Invariant($"the hydraulics file has version {header[1]}, not {HydraulicsLayout.Version}."));
        var found = new HydraulicsLayout(header[2], header[3], header[4], header[5], header[6], header[7]);
        if (found.DifferenceFrom(model) is { } difference)
            throw Mismatch($"the hydraulics file is of another model: {difference}.");
    }

    private static string WhyUnopened(string path, Exception error)
    {
        if (Directory.Exists(path))
            return "this is a folder.";
        if (File.Exists(path))
            return error.Message;
        return Path.IsPathRooted(path)
            ? "it does not exist."
            : $"it does not exist. As in EPANET, its name starts from the working directory, {Environment.CurrentDirectory}.";
    }

    private InputException Unreadable(string cause) => Refusal(EpanetError.CannotReadHydraulicsFile, cause, path);

    private bool HasSoundValues()
    {
        foreach (float value in words.AsSpan(1..^1))
        {
            if (!float.IsFinite(value))
                return false;
        }
        foreach (float status in words.AsSpan(layout.Statuses))
        {
            if (status != (sbyte)status || (LinkState)status == LinkState.Removed || !Enum.IsDefined((LinkState)status))
                return false;
        }
        return true;
    }

    private void Unpack(SolvedTime solved)
    {
        var frame = solved.Frame;
        words.AsSpan(layout.Outflows).CopyTo(frame.Outflow);
        words.AsSpan(layout.Heads).CopyTo(frame.Head);
        words.AsSpan(layout.Flows).CopyTo(frame.Flow);
        Span<float> statuses = words.AsSpan(layout.Statuses);
        LinkState[] states = frame.State;
        for (int k = 0; k < statuses.Length; k++)
            states[k] = (LinkState)float.ConvertToIntegerNative<int>(statuses[k]);
        Span<float> settings = words.AsSpan(layout.Settings);
        foreach (int link in network.PumpsAndValves)
        {
            float setting = settings[network.ModelLink[link]];
            bool hasNone = setting == HydraulicsLayout.NoSetting || network.Kind[link] == LinkKind.Gpv;
            solved.Setting[link] = hasNone ? LinkSetting.None : setting;
        }
    }
}

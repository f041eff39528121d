using EpaSharp.Text;

namespace EpaSharp.Results;

/// <summary>An output that a model names, and that whoever runs the model may not know of.</summary>
internal static class NamedOutput
{
    /// <summary>Why it may not be written. Null if it is new, empty, the null device, or an older output of its kind.</summary>
    /// <param name="path">As the model gives it.</param>
    /// <param name="content">What such a file holds, as it follows "holds no".</param>
    /// <param name="startsAsOne">Whether the file at a path holds that.</param>
    public static string? ObjectionTo(string path, string content, Func<string, bool> startsAsOne)
    {
        string resolved = PendingFile.Resolve(path);
        if (PendingFile.LeadsToDevice(resolved))
            return PendingFile.IsNullDevice(resolved) ? null : "this is a device.";
        if (Directory.Exists(resolved))
            return "this is a folder.";
        if (!Directory.Exists(Path.GetDirectoryName(resolved)))
            return "its folder does not exist.";
        if (new FileInfo(resolved) is { Exists: true, Length: > 0 } && !startsAsOne(resolved))
            return $"the file exists, and holds no {content}. Name another, or delete it.";
        return null;
    }
}

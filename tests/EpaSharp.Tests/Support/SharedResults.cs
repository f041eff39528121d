using System.Collections.Concurrent;

namespace EpaSharp.Tests.Support;

/// <summary>Folders of results that several tests read, and that only the first of them computes. No test may change one.</summary>
internal static class SharedResults
{
    private static readonly Lazy<DirectoryInfo> Root = new(() => Directory.CreateTempSubdirectory("epasharp-test-"));
    private static readonly ConcurrentDictionary<string, Lazy<string>> Folders = [];

    /// <param name="key">Tells these results from all others.</param>
    /// <param name="fill">Writes them into an empty folder. If it fails, so does every test that asks for them.</param>
    public static string Folder(string key, Action<string> fill)
    {
        string Make()
        {
            string folder = Root.Value.CreateSubdirectory(Path.GetRandomFileName()).FullName;
            fill(folder);
            return folder;
        }
        return Folders.GetOrAdd(key, _ => new Lazy<string>(Make)).Value;
    }

    public static void Remove()
    {
        if (Root.IsValueCreated)
            Root.Value.Delete(recursive: true);
    }
}

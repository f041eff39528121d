using EpaSharp.Text;

namespace EpaSharp.Studies.Geography;

/// <summary>The words of a text that may be too long to hold, with the line that each is on.</summary>
internal sealed class WordReader(TextReader text, string path) : IDisposable
{
    private const int BufferLength = 1 << 16;

    private readonly char[] buffer = new char[BufferLength];
    private int filled;
    private int start;
    private int end;

    /// <summary>It is overwritten by the next.</summary>
    public ReadOnlySpan<char> Word => buffer.AsSpan(start, end - start);

    public int Line { get; private set; } = 1;

    /// <summary>False at the end of the text.</summary>
    public bool MoveNext()
    {
        start = end;
        while (true)
        {
            SkipSpace();
            int at = start;
            while (at < filled && !IsSpace(buffer[at]))
                at++;
            end = at;
            if (end < filled || !Refill())
                return end > start;
        }
    }

    public void Dispose() => text.Dispose();

    private static bool IsSpace(char letter) => letter is <= ' ' or '\u00a0';

    private void SkipSpace()
    {
        int at = start;
        for (; at < filled && IsSpace(buffer[at]); at++)
        {
            if (buffer[at] == '\n')
                Line++;
        }
        start = at;
    }

    /// <summary>Keeps the word that the buffer's end has cut. False if there is no more text.</summary>
    private bool Refill()
    {
        int kept = filled - start;
        if (kept == buffer.Length)
            throw Limits.Exceeded("a word of the grid", BufferLength, "characters", path, Line);
        Array.Copy(buffer, start, buffer, 0, kept);
        start = 0;
        end = kept;
        filled = kept + text.Read(buffer, kept, buffer.Length - kept);
        return filled > kept;
    }
}

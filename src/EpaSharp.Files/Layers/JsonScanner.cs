using System.Text.Json;
using EpaSharp.Text;

namespace EpaSharp.Files.Layers;

/// <summary>Goes through JSON of any size, and holds no more of it than one value.</summary>
internal sealed class JsonScanner(Stream stream, string path)
{
    public static readonly JsonReaderOptions Options = new()
    {
        MaxDepth = Limits.Nesting,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private byte[] buffer = new byte[1 << 16];
    private JsonReaderState state = new(Options);

    /// <summary>Where the buffer starts in the stream.</summary>
    private long bufferOffset = stream.Position;

    private int used;
    private int filled;
    private bool isAtEnd;

    /// <summary>The name of a member, after that has been read.</summary>
    public string Name { get; private set; } = "";

    /// <summary>Where the last token or value starts in the stream.</summary>
    public long Start { get; private set; }

    public long End => bufferOffset + used;

    /// <summary>Its text, until the next is read.</summary>
    public ReadOnlySpan<byte> Text => buffer.AsSpan((int)(Start - bufferOffset), (int)(End - Start));

    /// <summary>Gives <see cref="JsonTokenType.None"/> at the end.</summary>
    public JsonTokenType ReadToken() => Read(isWhole: false);

    /// <summary>Reads a list or an object up to its end, and gives its first token.</summary>
    public JsonTokenType ReadValue() => Read(isWhole: true);

    private JsonTokenType Read(bool isWhole)
    {
        while (true)
        {
            var reader = new Utf8JsonReader(buffer.AsSpan(used, filled - used), isAtEnd, state);
            bool hasToken = reader.Read();
            var token = reader.TokenType;
            Start = End + reader.TokenStartIndex;
            if (hasToken && (!isWhole || reader.TrySkip()))
            {
                if (token == JsonTokenType.PropertyName)
                    Name = reader.GetString()!;
                used += (int)reader.BytesConsumed;
                state = reader.CurrentState;
                return token;
            }
            if (isAtEnd)
                return JsonTokenType.None;
            Refill();
        }
    }

    private void Refill()
    {
        int left = filled - used;
        if (left >= Layer.MaxFeatureBytes)
            throw Limits.Exceeded("a feature", Layer.MaxFeatureBytes >> 20, "MB", path);
        byte[] next = left > buffer.Length / 2 ? new byte[2 * buffer.Length] : buffer;
        Array.Copy(buffer, used, next, 0, left);
        buffer = next;
        bufferOffset += used;
        used = 0;
        filled = left + stream.ReadAtLeast(buffer.AsSpan(left), buffer.Length - left, throwOnEndOfStream: false);
        isAtEnd = filled < buffer.Length;
    }
}

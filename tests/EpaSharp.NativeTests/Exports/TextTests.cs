using System.Text;

namespace EpaSharp.NativeTests.Exports;

/// <summary>Strings are bytes to C. The sizes of buffers are those of EPANET's manual.</summary>
internal sealed unsafe class TextTests
{
    private const byte Guard = 0xA5;

    /// <summary>Latin-1, a lone continuation byte, half a letter, and the bytes of a character that stands in for others.</summary>
    private static readonly byte[] NotUtf8 = [(byte)'a', 0xE9, 0x80, 0xEE, 0xBE, 0x80, 0xC3, 0xA9, 0xF0, 0x9F];

    [Test]
    public void LongTextsAreCutToTheirBuffersAtAWholeLetter(
        [Values] Style style,
        [Values("x", "é", "水", "💧")] string letter
    )
    {
        using var toolkit = Toolkit.Ours(SmallModel.Text, style);
        string text = string.Concat(Enumerable.Repeat(letter, 500));
        toolkit.Ok("settitle", text, text, text);
        toolkit.Ok("setcomment", EN.NODE, 1, text);
        toolkit.Ok("settag", EN.LINK, 1, text);
        toolkit.Ok("setdemandname", 1, 1, text);
        toolkit.Ok("setqualtype", EN.CHEM, text, text, "");
        int ignored;

        void Check(int maxBytes, string name, params object[] arguments)
        {
            int size = Encoding.UTF8.GetByteCount(letter);
            string fitting = string.Concat(Enumerable.Repeat(letter, maxBytes / size));
            Assert.That(Encoding.UTF8.GetString(Get(toolkit, maxBytes, name, arguments)), Is.EqualTo(fitting), name);
        }
        Check(79, "gettitle", null, null, null);
        Check(EN.MAXMSG, "getcomment", EN.NODE, 1, null);
        Check(EN.MAXMSG, "gettag", EN.LINK, 1, null);
        Check(EN.MAXID, "getdemandname", 1, 1, null);
        Check(EN.MAXID, "getqualinfo", (nint)(&ignored), null, null, (nint)(&ignored));
    }

    [Test]
    public void IdsFillTheirBuffersAndLongerOnesAreRefused([Values("node", "link", "pattern", "curve")] string kind)
    {
        using var toolkit = Toolkit.Ours(SmallModel.Text);
        string longest = new string('é', 15) + "x";
        toolkit.Ok($"set{kind}id", 1, longest);
        Assert.That(toolkit.Call($"set{kind}id", 1, longest + "x").Code, Is.EqualTo(252));
        Assert.That(Get(toolkit, EN.MAXID, $"get{kind}id", 1, null), Is.EqualTo(Encoding.UTF8.GetBytes(longest)));
    }

    [Test]
    public void ErrorTextFitsAnySize([Values(2, 10, 20)] int size)
    {
        using var toolkit = Toolkit.Ours();
        byte[] text = Get(toolkit, size - 1, "geterror", 102, null, size);
        Assert.That(Encoding.UTF8.GetString(text), Is.EqualTo("Error 102: no network data"[..(size - 1)]));
    }

    [Test]
    public void BytesThatAreNotUtf8ComeBackEvenFromASavedFile()
    {
        using var toolkit = Toolkit.Ours(SmallModel.Text);
        toolkit.Ok("setnodeid", 2, "Zürich");
        toolkit.Ok("setnodeid", 1, NotUtf8);
        toolkit.Ok("setcomment", EN.NODE, 1, NotUtf8);
        void Check()
        {
            Assert.That(Get(toolkit, EN.MAXID, "getnodeid", 1, null), Is.EqualTo(NotUtf8));
            Assert.That(Get(toolkit, EN.MAXMSG, "getcomment", EN.NODE, 1, null), Is.EqualTo(NotUtf8));
            Assert.That(toolkit.Ok("getnodeindex", NotUtf8).Int, Is.EqualTo(1));
            Assert.That(toolkit.Node("Zürich"), Is.EqualTo(2));
        }
        Check();
        toolkit.Ok("saveinpfile", "saved.inp");
        toolkit.Ok("open", "saved.inp", Toolkit.ReportFile, "");
        Check();
    }

    /// <summary>Calls with a guarded buffer in place of each null, and gives the text in it.</summary>
    private static byte[] Get(Toolkit toolkit, int maxBytes, string name, params object[] arguments)
    {
        byte[] buffer = [.. Enumerable.Repeat(Guard, maxBytes + 4096)];
        fixed (byte* first = buffer)
        {
            nint place = (nint)first;
            Assert.That(toolkit.CallRaw(name, [.. arguments.Select(each => each ?? place)]), Is.Zero, name);
        }
        Assert.That(buffer.AsSpan(maxBytes + 1).ContainsAnyExcept(Guard), Is.False, $"{name} wrote past its buffer");
        return buffer[..Array.IndexOf(buffer, (byte)0)];
    }
}

using System.Text;
using EpaSharp.Text;

namespace EpaSharp.Studies.Geography;

/// <summary>The syntax that WKT 1 and WKT 2 share: KEYWORD["text", 1.5, word, KEYWORD[...]], with square or round brackets.</summary>
internal sealed class WktParser
{
    /// <summary>The longest definitions that GDAL writes have a few thousand.</summary>
    private const int MaxCharacters = 1_000_000;

    private const int MaxKeywordLength = 40;

    private readonly string text;
    private readonly string? file;
    private int position;

    private WktParser(string text, string? file)
    {
        this.text = text;
        this.file = file;
    }

    private bool IsAtEnd => position == text.Length;

    private int Line => file is null ? 0 : text.AsSpan(0, position).Count('\n') + 1;

    /// <summary>Null if the text does not start as WKT does. Esri writes a vertical system after the horizontal one, so there may be several.</summary>
    public static List<WktNode>? Parse(string text, string? file)
    {
        var parser = new WktParser(text, file);
        string keyword = parser.ReadWord();
        if (!IsKeyword(keyword) || !parser.Take("[("))
            return null;
        if (text.Length > MaxCharacters)
            throw Limits.Exceeded("the coordinate system", MaxCharacters, "characters", file);
        List<WktNode> nodes = [parser.ReadNode(keyword, depth: 1)];
        while (!parser.IsAtEnd)
        {
            parser.Take(",");
            keyword = parser.ReadWord();
            if (!IsKeyword(keyword) || !parser.Take("[("))
                throw parser.Error("goes on after its last bracket");
            nodes.Add(parser.ReadNode(keyword, depth: 1));
        }
        return nodes;
    }

    private static bool IsKeyword(string word) =>
        word.Length is > 0 and <= MaxKeywordLength
        && word.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');

    /// <summary>From after its opening bracket.</summary>
    private WktNode ReadNode(string keyword, int depth)
    {
        if (depth > Limits.Nesting)
            throw Limits.Exceeded("the depth of brackets", Limits.Nesting, "levels", file, Line);
        var node = new WktNode(keyword.ToUpperInvariant(), [], []);
        do
        {
            ReadItem(node, depth);
        } while (Take(","));
        if (!Take("])"))
            throw Error(
                IsAtEnd ? $"is cut short within {node.Keyword}" : $"lacks a comma or a bracket in {node.Keyword}"
            );
        return node;
    }

    private void ReadItem(WktNode node, int depth)
    {
        if (!IsAtEnd && text[position] == '"')
        {
            node.Values.Add(ReadQuoted());
            return;
        }
        string word = ReadWord();
        if (word == "")
            throw Error(IsAtEnd ? $"is cut short within {node.Keyword}" : $"lacks a value in {node.Keyword}");
        if (IsKeyword(word) && Take("[("))
            node.Children.Add(ReadNode(word, depth + 1));
        else
            node.Values.Add(word);
    }

    /// <summary>A doubled quote stands for one.</summary>
    private string ReadQuoted()
    {
        var value = new StringBuilder();
        while (true)
        {
            int end = text.IndexOf('"', position + 1);
            if (end < 0)
                throw Error("has a quote that is never closed");
            value.Append(text, position + 1, end - position - 1);
            position = end + 1;
            if (IsAtEnd || text[position] != '"')
                break;
            value.Append('"');
        }
        SkipBlanks();
        return value.ToString();
    }

    private string ReadWord()
    {
        SkipBlanks();
        int start = position;
        while (!IsAtEnd && !IsBlank(text[position]) && !"[](),\"".Contains(text[position]))
            position++;
        string word = text[start..position];
        SkipBlanks();
        return word;
    }

    /// <summary>Moves past the next character if it is one of these.</summary>
    private bool Take(string characters)
    {
        if (IsAtEnd || !characters.Contains(text[position]))
            return false;
        position++;
        SkipBlanks();
        return true;
    }

    private void SkipBlanks()
    {
        while (!IsAtEnd && IsBlank(text[position]))
            position++;
    }

    /// <summary>Some programs start a .prj with a byte order mark, or end it with a zero or DOS's end of file.</summary>
    private static bool IsBlank(char letter) => char.IsWhiteSpace(letter) || letter is '\0' or '\x1A' or '\uFEFF';

    private InputException Error(string cause) => new($"the coordinate system's WKT {cause}.", file, Line);
}

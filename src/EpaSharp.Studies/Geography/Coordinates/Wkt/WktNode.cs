using EpaSharp.Text;

namespace EpaSharp.Studies.Geography;

/// <summary>A keyword of well-known text with what its brackets hold.</summary>
/// <param name="Keyword">In capitals.</param>
/// <param name="Values">Its texts, numbers and bare words, in order.</param>
/// <param name="Children">Its keywords, in order.</param>
internal sealed record WktNode(string Keyword, List<string> Values, List<WktNode> Children)
{
    private const int MaxNameLength = 120;

    /// <summary>Fit to print.</summary>
    public string Name =>
        Values.Count == 0
            ? ""
            : string.Concat(Values[0].Where(letter => !char.IsControl(letter) && letter != '`').Take(MaxNameLength));

    /// <summary>The key that the table would have for it, if it states a code of EPSG or Esri.</summary>
    public string? Code
    {
        get
        {
            if (
                Child("AUTHORITY", "ID") is not { Values: [var authority, var code, ..] }
                || !code.All(char.IsAsciiDigit)
            )
                return null;
            return authority.ToUpperInvariant() switch
            {
                "EPSG" => code,
                "ESRI" => SystemTable.EsriPrefix + code,
                _ => null,
            };
        }
    }

    public WktNode? Child(params string[] keywords) => Children.Find(child => keywords.Contains(child.Keyword));

    public List<WktNode> All(string keyword) => Children.FindAll(child => child.Keyword == keyword);

    public WktNode Required(params string[] keywords) =>
        Child(keywords) ?? throw new UnusableSystemException($"its {Keyword} has no {keywords[0]}.");

    public double Number(int index) =>
        index < Values.Count && Numbers.TryParse(Values[index], out double value) && double.IsFinite(value)
            ? value
            : throw new UnusableSystemException($"its {Keyword} \"{Name}\" lacks a number.");

    /// <summary>A decimal comma would split a number in two, and leave its whole part looking right.</summary>
    public double LastNumber(int index) =>
        Values.Count <= index + 1
            ? Number(index)
            : throw new UnusableSystemException(
                $"its {Keyword} \"{Name}\" has too many values. Decimals need a point, not a comma."
            );
}

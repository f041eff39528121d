namespace EpaSharp.Results;

/// <summary>Where things lie in EPANET's binary results: a prolog, the energy, the periods and an epilog, all in 4-byte words.</summary>
internal readonly record struct ResultsLayout(int Nodes, int Storages, int Links, int Pumps)
{
    public const int Magic = 516114521,
        Version = 20012;
    public const int IdBytes = 32,
        TitleBytes = 80,
        PathBytes = 260,
        HeaderBytes = 884,
        EpilogBytes = 28,
        PumpBytes = 28;

    public long EnergyStart => HeaderBytes + (IdBytes + 4L) * Nodes + (IdBytes + 20L) * Links + 8L * Storages;

    public long PeriodBytes => 4L * Period.NodeFields * Nodes + 4L * Period.LinkFields * Links;

    public long PeriodStart(int period) => EnergyStart + (long)PumpBytes * Pumps + 4 + period * PeriodBytes;
}

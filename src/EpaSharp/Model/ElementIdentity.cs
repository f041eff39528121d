namespace EpaSharp.Model;

/// <summary>Tells a node or link from every other. Its changed and renamed copies share it. It takes no part in equality.</summary>
internal readonly record struct ElementIdentity(long Serial)
{
    private static long lastSerial;

    public static ElementIdentity New() => new(Interlocked.Increment(ref lastSerial));

    public bool Equals(ElementIdentity other) => true;

    public override int GetHashCode() => 0;
}

namespace EpaSharp.Native.Elements;

/// <summary>EN_ActionCodeType: what becomes of the links, controls and rules that depend on an element which goes.</summary>
internal enum Dependents
{
    AreRemoved,
    ForbidRemoval,
}

using System.Runtime.CompilerServices;

namespace EpaSharp.Hydraulics;

/// <summary>Remembers powers with one exponent. Pipes come in few sizes, and a power costs more than the rest of a pipe's coefficients.</summary>
internal sealed class PowerMemo(double exponent)
{
    private const int SlotBits = 7;

    /// <summary>2⁶⁴ over the golden ratio, which spreads all of a number's bits into the product's first ones.</summary>
    private const ulong Spreader = 0x9E3779B97F4A7C15;

    private readonly (double Base, double Power)[] slots = new (double, double)[1 << SlotBits];

    /// <summary>The exponent must be above 0, since an empty slot gives 0 for a base of 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double value)
    {
        ref var slot = ref slots[(int)(BitConverter.DoubleToUInt64Bits(value) * Spreader >> (64 - SlotBits))];
        if (slot.Base != value)
            slot = (value, Math.Pow(value, exponent));
        return slot.Power;
    }
}

using EpaSharp.Hydraulics;
using EpaSharp.Model;

namespace EpaSharp.Quality;

/// <summary>The water in one tank, under its mixing model.</summary>
internal sealed class TankContents
{
    /// <summary>More than a volume moves by rounding, as a share, when its tank is raised or converted to other units.</summary>
    private const double VolumeRounding = 1e-8;

    private readonly TankMixing mixing;
    private readonly double inletShare;
    private readonly double tolerance;
    private double capacity;
    private double inletCapacity;
    private Parcels parcels = new();

    public TankContents(Tank tank, TankShape shape, double volume, double concentration, double tolerance)
    {
        mixing = tank.Mixing;
        inletShare = tank.MixingFraction;
        TakeCapacity(shape);
        this.tolerance = tolerance;
        if (mixing == TankMixing.TwoCompartment)
        {
            // The main compartment is the oldest parcel, and the inlet one the newest.
            parcels.Add(Math.Max(0, volume - inletCapacity), concentration);
            parcels.Add(Math.Min(volume, inletCapacity), concentration);
        }
        else
        {
            parcels.Add(volume, concentration);
        }
    }

    public ref Parcels Parcels => ref parcels;

    /// <summary>The mean, or that of the last drop if the tank is empty.</summary>
    public double Concentration
    {
        get
        {
            var (volume, mass) = parcels.Contents();
            return volume > 0 ? mass / volume : parcels.Newest.Concentration;
        }
    }

    /// <summary>Whether a revised tank still has this size and mixing.</summary>
    public bool Suits(Tank tank, TankShape shape) =>
        tank.Mixing == mixing
        && Math.Abs(shape.MaxVolume - capacity) <= VolumeRounding * capacity
        && Math.Abs(tank.MixingFraction * shape.MaxVolume - inletCapacity) <= VolumeRounding * capacity;

    /// <summary>Takes the volume at which the tank spills. Its water stays as it is.</summary>
    public void TakeCapacity(TankShape shape)
    {
        capacity = shape.MaxVolume;
        inletCapacity = inletShare * capacity;
    }

    /// <summary>Passes one step's water through. Gives the concentration at the outlet, and the mass that overflowed.</summary>
    /// <param name="volumeIn">What enters.</param>
    /// <param name="massIn">The mass in it.</param>
    /// <param name="volumeOut">What leaves by the links.</param>
    /// <param name="isFull">Whether the tank stands at its top, so that any gain spills.</param>
    public (double Concentration, double Spilled) Exchange(
        double volumeIn,
        double massIn,
        double volumeOut,
        bool isFull
    ) =>
        mixing switch
        {
            TankMixing.Complete => MixCompletely(volumeIn, massIn, volumeIn - volumeOut),
            TankMixing.TwoCompartment => MixInTwo(volumeIn, massIn, volumeIn - volumeOut),
            TankMixing.FirstInFirstOut => QueueThrough(volumeIn, massIn, volumeOut, isFull),
            _ => StackOnTop(volumeIn, massIn, volumeIn - volumeOut, isFull),
        };

    private static void Blend(ref Parcel parcel, double volume, double mass)
    {
        if (parcel.Volume + volume > 0)
            parcel.Concentration = (parcel.Concentration * parcel.Volume + mass) / (parcel.Volume + volume);
    }

    /// <summary>Changes a parcel's volume, and gives the mass that no longer fits.</summary>
    private static double Resize(ref Parcel parcel, double change, double maxVolume)
    {
        double volume = Math.Max(0, parcel.Volume + change);
        parcel.Volume = Math.Min(volume, maxVolume);
        return (volume - parcel.Volume) * parcel.Concentration;
    }

    private (double Concentration, double Spilled) MixCompletely(double volumeIn, double massIn, double gain)
    {
        Blend(ref parcels.Oldest, volumeIn, massIn);
        double spilled = Resize(ref parcels.Oldest, gain, capacity);
        return (parcels.Oldest.Concentration, spilled);
    }

    /// <summary>The inlet compartment fills first and runs over into the main one, which drains back into it first.</summary>
    private (double Concentration, double Spilled) MixInTwo(double volumeIn, double massIn, double gain)
    {
        ref Parcel main = ref parcels.Oldest;
        ref Parcel inlet = ref parcels.Newest;
        double toMain = Math.Max(0, inlet.Volume + gain - inletCapacity);
        double toInlet = Math.Clamp(-gain, 0, main.Volume);
        Blend(ref inlet, volumeIn + toInlet, massIn + toInlet * main.Concentration);
        Blend(ref main, toMain, toMain * inlet.Concentration);
        Resize(ref inlet, gain + toInlet - toMain, inletCapacity);
        double spilled = Resize(ref main, toMain - toInlet, Math.Max(0, capacity - inletCapacity));
        return (inlet.Concentration, spilled);
    }

    private (double Concentration, double Spilled) QueueThrough(
        double volumeIn,
        double massIn,
        double volumeOut,
        bool isFull
    )
    {
        if (volumeIn > 0)
            AddLayer(volumeIn, massIn / volumeIn);
        double spill = isFull ? Math.Max(0, volumeIn - volumeOut) : 0;
        double leaving = volumeOut + spill;
        double concentration = leaving > 0 ? WithdrawOldest(leaving) / leaving : parcels.Oldest.Concentration;
        return (concentration, spill * concentration);
    }

    private (double Concentration, double Spilled) StackOnTop(double volumeIn, double massIn, double gain, bool isFull)
    {
        if (gain > 0)
            AddLayer(gain, massIn / volumeIn);
        if (gain >= 0)
        {
            double atOutlet = parcels.Newest.Concentration;
            double spilled = isFull && gain > 0 ? WithdrawOldest(gain) : 0;
            return (atOutlet, spilled);
        }
        parcels.Reverse();
        double mass = WithdrawOldest(-gain);
        parcels.Reverse();
        return ((mass + massIn) / (volumeIn - gain), 0);
    }

    private void AddLayer(double volume, double concentration)
    {
        if (Math.Abs(parcels.Newest.Concentration - concentration) < tolerance)
            parcels.Newest.Volume += volume;
        else
            parcels.Add(volume, concentration);
    }

    /// <summary>The mass in a volume of the oldest water. A tank that runs out keeps the concentration of its last drop.</summary>
    private double WithdrawOldest(double wanted)
    {
        double last = parcels.Newest.Concentration;
        double volume = 0;
        double mass = 0;
        parcels.Withdraw(wanted, ref volume, ref mass);
        if (parcels.Count == 0)
            parcels.Add(0, last);
        return mass + (wanted - volume) * last;
    }
}

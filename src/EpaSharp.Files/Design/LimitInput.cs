using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Design;
using EpaSharp.Text;
using static EpaSharp.Files.Design.DesignKeys;

namespace EpaSharp.Files.Design;

/// <summary>Reads the limits of a design, with its tables of hydrants and of storeys.</summary>
internal sealed class LimitInput(Network model, SettingValues given, InputFiles files)
{
    private const int MaxStoreys = 200;

    /// <summary>If not, that setting names a table, or is not given.</summary>
    public static bool IsStoreysANumber(SettingValues given) => Numbers.TryParse(given.Text(Storeys), out _);

    /// <param name="defaults">For what is not given.</param>
    /// <param name="hasFiresByDefault">Whether the limits of a fire apply even if no hydrant is listed.</param>
    public DesignLimits Read(DesignLimits defaults, bool hasFiresByDefault)
    {
        if (!given.Has(Hydrants))
        {
            Setting[] needingHydrants = hasFiresByDefault
                ? [Together]
                : [Together, FireFlow, FirePressure, FireVelocity];
            if (Array.Find(needingHydrants, given.Has) is { } idle)
                throw new InputException($"{idle} goes with {Hydrants}, which is not given.");
        }
        var (minVelocity, maxVelocity) = LimitKeys.Velocities(given, defaults.MinVelocity, defaults.MaxVelocity);
        bool hasStoreysTable = given.Has(Storeys) && !IsStoreysANumber(given);
        return defaults with
        {
            Fires = given.Has(Hydrants) ? ReadFires() : defaults.Fires,
            MinPressure = ReadMinPressure() ?? defaults.MinPressure,
            MaxPressure = given.Number(MaxPressure) ?? defaults.MaxPressure,
            MinPressureByJunction = hasStoreysTable ? ReadStoreysTable() : defaults.MinPressureByJunction,
            JudgesCustomersOnly = given.Switch(LimitKeys.CustomersOnly),
            MinVelocity = minVelocity,
            MaxVelocity = maxVelocity,
            FireFlow = given.Number(FireFlow, 0.01, DesignLimits.MaxFireFlow) ?? defaults.FireFlow,
            FirePressure = given.Number(FirePressure) ?? defaults.FirePressure,
            FireVelocity = given.Number(FireVelocity, 0.01) ?? defaults.FireVelocity,
            HydrantDiameter = given.Number(HydrantDiameter) ?? defaults.HydrantDiameter,
            ChecksHydrants = given.Text(Hydrants) != ElementList.All,
            Hour = given.Number(Hour, 0, SettingChecks.HoursInYear),
        };
    }

    private double? ReadMinPressure()
    {
        if (!IsStoreysANumber(given))
            return given.Number(LimitKeys.MinPressure, Dimension.Pressure);
        if (given.Has(LimitKeys.MinPressure))
            throw new InputException($"give {LimitKeys.MinPressure} or a number of {Storeys}, not both.");
        return DesignLimits.PressureForStoreys(given.Count(Storeys, MaxStoreys)!.Value);
    }

    /// <summary>The hydrants of one group run together, and one with no group runs alone.</summary>
    private ImmutableArray<ImmutableArray<string>> ReadFires()
    {
        var hydrants = ElementList.OfJunctions(model, given, files).Read(Hydrants, "group");
        if (hydrants.Count == 0)
            throw given.Error(Hydrants, "is empty.");
        if (given.Switch(Together))
            return [hydrants.Select(each => each.Id).Distinct().ToImmutableArray()];
        var fires = hydrants.GroupBy(each => (each.Group, Alone: each.Group is null ? each.Id : null), each => each.Id);
        return [.. fires.Select(ids => ids.ToImmutableArray())];
    }

    private ImmutableDictionary<string, double> ReadStoreysTable()
    {
        var table = files.Table(Storeys)!.Read(["id|node|junction", "storeys|floors"]);
        var ids = IdMatcher.ForJunctions(model);
        var pressures = new Dictionary<string, double>();
        foreach (var row in table.Rows)
        {
            double storeys = row.RequiredNumber("storeys", Dimension.Plain);
            if (storeys is < 1 or > MaxStoreys || !double.IsInteger(storeys))
                row.Error("the storeys must be a whole number from 1.");
            else if (
                !pressures.TryAdd(ids.Require(row, "id", "junction"), DesignLimits.PressureForStoreys((int)storeys))
            )
                row.Error("this junction is listed twice.");
        }
        table.Finish();
        return pressures.ToImmutableDictionary();
    }
}

using EpaSharp.Files.Definitions;

namespace EpaSharp.Files.Design;

/// <summary>A job that holds a model to limits on pressure and velocity, and in fires.</summary>
/// <typeparam name="TResult">What it finds.</typeparam>
public abstract class LimitsDefinition<TResult> : Definition<TResult>
{
    private protected LimitsDefinition(string model)
        : base(model) { }

    /// <summary>The pressure in metres that a junction must keep.</summary>
    public double? MinPressure
    {
        get => GetNumber(LimitKeys.MinPressure);
        set => SetNumber(LimitKeys.MinPressure, value);
    }

    /// <summary>In metres.</summary>
    public double? MaxPressure
    {
        get => GetNumber(DesignKeys.MaxPressure);
        set => SetNumber(DesignKeys.MaxPressure, value);
    }

    /// <summary>The height of all buildings, which sets the least pressure. It is one setting with <see cref="StoreysTable"/>.</summary>
    public int? Storeys
    {
        get => LimitInput.IsStoreysANumber(Effective) ? GetCount(DesignKeys.Storeys) : null;
        set => SetInteger(DesignKeys.Storeys, value);
    }

    /// <summary>A table of id and storeys, for the junctions that have a least pressure of their own.</summary>
    public string? StoreysTable
    {
        get => LimitInput.IsStoreysANumber(Effective) ? null : GetPath(DesignKeys.Storeys);
        set => SetText(DesignKeys.Storeys, value);
    }

    /// <summary>Whether junctions with no demand are free of the limits on pressure.</summary>
    public bool CustomersOnly
    {
        get => GetSwitch(LimitKeys.CustomersOnly);
        set => SetSwitch(LimitKeys.CustomersOnly, value);
    }

    /// <summary>In m/s, which each pipe must reach at some step.</summary>
    public double? MinVelocity
    {
        get => GetNumber(LimitKeys.MinVelocity);
        set => SetNumber(LimitKeys.MinVelocity, value);
    }

    /// <summary>In m/s, at every step.</summary>
    public double? MaxVelocity
    {
        get => GetNumber(LimitKeys.MaxVelocity);
        set => SetNumber(LimitKeys.MaxVelocity, value);
    }

    /// <summary>The IDs of the junctions with a hydrant. Or one item: "all", or the path of a table of id and perhaps group.</summary>
    public IReadOnlyList<string>? Hydrants
    {
        get => GetTexts(DesignKeys.Hydrants);
        set => SetText(DesignKeys.Hydrants, DesignKeys.ListText(value));
    }

    /// <summary>The least nominal diameter of a hydrant's pipe, in mm.</summary>
    public double? HydrantDiameter
    {
        get => GetNumber(DesignKeys.HydrantDiameter);
        set => SetNumber(DesignKeys.HydrantDiameter, value);
    }

    /// <summary>Whether all the hydrants run at once, and not each in turn.</summary>
    public bool Together
    {
        get => GetSwitch(DesignKeys.Together);
        set => SetSwitch(DesignKeys.Together, value);
    }

    /// <summary>In L/s at each hydrant.</summary>
    public double? FireFlow
    {
        get => GetNumber(DesignKeys.FireFlow);
        set => SetNumber(DesignKeys.FireFlow, value);
    }

    /// <summary>The metres to keep everywhere in a fire.</summary>
    public double? FirePressure
    {
        get => GetNumber(DesignKeys.FirePressure);
        set => SetNumber(DesignKeys.FirePressure, value);
    }

    /// <summary>The most m/s in a fire.</summary>
    public double? FireVelocity
    {
        get => GetNumber(DesignKeys.FireVelocity);
        set => SetNumber(DesignKeys.FireVelocity, value);
    }

    /// <summary>The one hour of the model's run to judge, in place of every step.</summary>
    public double? Hour
    {
        get => GetNumber(DesignKeys.Hour);
        set => SetNumber(DesignKeys.Hour, value);
    }

    /// <summary>The path of a table of diameter_mm, cost_per_m and nominal_mm; or pvc or hdpe.</summary>
    public string? Catalog
    {
        get => GetText(DesignKeys.Catalog);
        set => SetText(DesignKeys.Catalog, value);
    }

    /// <summary>How many to use. It does not change the result.</summary>
    public int? Threads
    {
        get => GetCount(Definitions.Threads.Setting);
        set => SetInteger(Definitions.Threads.Setting, value);
    }

    /// <summary>Which columns of tables and layers are ours, each as <c>id=FACILITYID</c> or <c>pgd_cm=PGD_IN:in</c>.</summary>
    public IReadOnlyList<string>? FieldMappings
    {
        get => GetFieldMappings();
        set => SetTexts(FieldMapping.Setting, value);
    }

    /// <summary>The code page of inputs that are not Unicode, such as gbk.</summary>
    public string? Encoding
    {
        get => GetText(SettingValues.Encoding);
        set => SetText(SettingValues.Encoding, value);
    }
}

namespace EpaSharp.Native.Settings;

/// <summary>EN_Option.</summary>
internal enum AnalysisOption
{
    Trials = 0,
    Accuracy = 1,
    Tolerance = 2,
    EmitterExponent = 3,
    DemandMultiplier = 4,
    HeadErrorLimit = 5,
    FlowChangeLimit = 6,
    HeadLossFormula = 7,
    PumpEfficiency = 8,
    EnergyPrice = 9,
    PricePattern = 10,
    DemandCharge = 11,
    SpecificGravity = 12,
    Viscosity = 13,
    UnbalancedTrials = 14,
    CheckFrequency = 15,
    MaxCheck = 16,
    DampLimit = 17,
    Diffusivity = 18,
    BulkOrder = 19,
    WallOrder = 20,
    TankOrder = 21,
    LimitingPotential = 22,
    DefaultPattern = 23,
    EmitterBackflow = 24,
    PressureUnits = 25,
    StatusReport = 26,
}

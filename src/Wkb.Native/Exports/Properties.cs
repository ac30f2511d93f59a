namespace Wkb.Native;

/// <summary><c>wkb_property</c>.</summary>
internal enum Property
{
    Error = 1,
    Energy = 2,
    ValueError = 3,
    ImaginaryError = 4,
    Frequency = 5,
    SMatrix = 6,
    PhaseShift = 7,
    Transmission = 8,
    LogTransmission = 9,
    Reflection = 10,
    ScatteringLength = 11,
    EffectiveRange = 12,
    Deviation = 13,
}

/// <summary>The numbers that results carry.</summary>
internal static unsafe class Properties
{
    [UnmanagedCallersOnly(EntryPoint = "wkb_get")]
    public static Status Get(ulong handle, Property property, Complex* result) =>
        Entry.Give(result, () => Read(Handles.Get<object>(handle), property));

    private static Complex Read(object target, Property property) => (target, property) switch
    {
        (WkbSolution solution, Property.Error) => solution.ErrorEstimate,
        (WkbBoundState state, Property.Error) => state.ErrorEstimate,
        (WkbBoundState state, Property.Energy) => state.Energy,
        (WkbBoundState state, Property.ValueError) => state.ValueErrorEstimate,
        (WkbBlochState state, Property.Error) => state.ErrorEstimate,
        (WkbBlochState state, Property.Energy) => state.Energy,
        (WkbBlochState state, Property.ValueError) => state.ValueErrorEstimate,
        (WkbMode mode, Property.Error) => mode.ErrorEstimate,
        (WkbMode mode, Property.Energy) => mode.Energy,
        (WkbMode mode, Property.ValueError) => mode.ValueErrorEstimate,
        (WkbMode mode, Property.ImaginaryError) => mode.ImaginaryErrorEstimate,
        (WkbMode mode, Property.Frequency) => mode.Frequency,
        (WkbContinuumState state, Property.Error) => state.ErrorEstimate,
        (WkbContinuumState state, Property.Energy) => state.Energy,
        (WkbContinuumState state, Property.ValueError) => state.ValueErrorEstimate,
        (WkbContinuumState state, Property.SMatrix) => state.SMatrix,
        (WkbContinuumState state, Property.PhaseShift) => state.PhaseShift,
        (WkbScatteringState state, Property.Error) => state.ErrorEstimate,
        (WkbScatteringState state, Property.Transmission) => state.Transmission,
        (WkbScatteringState state, Property.LogTransmission) => state.LogTransmission,
        (WkbScatteringState state, Property.Reflection) => state.Reflection,
        (WkbGreenFunction green, Property.Error) => green.ErrorEstimate,
        (WkbGreenFunction green, Property.Energy) => green.Energy,
        (WkbLowEnergy limit, Property.Error) => limit.ErrorEstimate,
        (WkbLowEnergy limit, Property.ScatteringLength) => limit.ScatteringLength,
        (WkbLowEnergy limit, Property.EffectiveRange) => limit.EffectiveRange,
        (WkbFunction function, Property.Deviation) => function.Deviation,
        _ => throw new ArgumentException("A handle of this kind has no such property.", nameof(property)),
    };
}

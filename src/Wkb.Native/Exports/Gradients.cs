namespace Wkb.Native;

/// <summary>Derivatives by parameters.</summary>
internal static unsafe class Gradients
{
    [UnmanagedCallersOnly(EntryPoint = "wkb_gradient_real")]
    public static Status OfLevel(
        ulong state, nint* names, nuint count, double* results, nuint capacity, double* error) =>
        Entry.Give(error, () => Handles.Get<object>(state) switch
        {
            WkbBoundState level => level.Gradient(Memory.Names(names, count), Memory.Out(results, capacity, count)),
            WkbBlochState bloch => bloch.Gradient(Memory.Names(names, count), Memory.Out(results, capacity, count)),
            _ => throw Handles.WrongKind(nameof(state)),
        });

    [UnmanagedCallersOnly(EntryPoint = "wkb_gradient")]
    public static Status OfWave(
        ulong state, nint* names, nuint count, Complex* results, nuint capacity, double* error) =>
        Entry.Give(error, () => Handles.Get<object>(state) switch
        {
            WkbMode mode => mode.Gradient(Memory.Names(names, count), Memory.Out(results, capacity, count)),
            WkbContinuumState wave => wave.Gradient(Memory.Names(names, count), Memory.Out(results, capacity, count)),
            _ => throw Handles.WrongKind(nameof(state)),
        });

    [UnmanagedCallersOnly(EntryPoint = "wkb_scattering_gradient")]
    public static Status OfScattering(
        ulong state, nint* names, nuint count, Complex* logTransmitted, Complex* reflected, nuint capacity,
        double* error) => Entry.Give(error, () => Handles.Get<WkbScatteringState>(state).Gradient(
            Memory.Names(names, count), Memory.Optional(logTransmitted, capacity, count),
            Memory.Optional(reflected, capacity, count)));

    [UnmanagedCallersOnly(EntryPoint = "wkb_solution_gradient")]
    public static Status OfSolution(
        ulong solution, double x, nint* names, nuint count, Complex* results, nuint capacity, double* error) =>
        Entry.Give(error, () => Handles.Get<WkbSolution>(solution)
            .Gradient(x, Memory.Names(names, count), Memory.Out(results, capacity, count)));
}

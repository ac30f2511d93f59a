namespace Wkb.Native;

/// <summary>Matrix elements.</summary>
internal static unsafe class Integrals
{
    [UnmanagedCallersOnly(EntryPoint = "wkb_matrix_element")]
    public static Status One(
        ulong state, ulong other, delegate* unmanaged<double, void*, double> function, void* context, Options* options,
        double* result) => Entry.Give(options, result, call => Handles.Get<WkbBoundState>(state)
            .MatrixElement(Handles.Get<WkbBoundState>(other), call.Function(function, context)));

    [UnmanagedCallersOnly(EntryPoint = "wkb_matrix_elements")]
    public static Status Table(
        ulong* left, nuint rows, ulong* right, nuint columns, ulong f, Complex* results, nuint capacity,
        Options* options, double* error) => Entry.Give(options, error, call => WkbIntegrals.MatrixElements(
            States(left, rows, nameof(left)), States(right, columns, nameof(right)), Handles.Get<IWkbCoefficient>(f),
            Memory.Out(results, capacity, rows * columns), call.Options));

    private static IWkbState[] States(ulong* handles, nuint count, string name) =>
        Array.ConvertAll(Memory.In(handles, count, name).ToArray(), handle => Handles.Get<IWkbState>(handle, name));
}

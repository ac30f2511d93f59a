namespace Wkb.Native;

/// <summary><see cref="WkbFunction"/>.</summary>
internal static unsafe class Functions
{
    [UnmanagedCallersOnly(EntryPoint = "wkb_function_table")]
    public static Status Table(double* xs, double* values, nuint count, int interpolation, ulong* result) =>
        Entry.Make(result, () =>
            WkbFunction.FromTable(Memory.In(xs, count), Memory.In(values, count), (WkbInterpolation)interpolation));

    [UnmanagedCallersOnly(EntryPoint = "wkb_function_smooth_table")]
    public static Status SmoothTable(double* xs, double* values, nuint count, double* noise, ulong* result) =>
        Entry.Make(result, () =>
            WkbFunction.FromSmoothTable(Memory.In(xs, count), Memory.In(values, count), noise is null ? null : *noise));

    [UnmanagedCallersOnly(EntryPoint = "wkb_function_layers")]
    public static Status Layers(
        double* thicknesses, nuint count, double* values, nuint valueCount, double* roughness, nuint roughnessCount,
        double start, ulong* result) => Entry.Make(result, () => WkbFunction.FromLayers(
            Memory.In(thicknesses, count), Memory.In(values, valueCount), Memory.In(roughness, roughnessCount), start));

    [UnmanagedCallersOnly(EntryPoint = "wkb_function_fit")]
    public static Status Fit(
        delegate* unmanaged<double, void*, double> function, void* context, double from, double to, double* breaks,
        nuint count, double noise, double* resolution, Options* options, ulong* result) =>
        Entry.Make(options, result, call => WkbFunction.FromFunction(
            call.Function(function, context), from, to, Memory.In(breaks, count), noise,
            resolution is null ? null : *resolution));
}

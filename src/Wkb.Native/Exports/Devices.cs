namespace Wkb.Native;

/// <summary><see cref="WkbDevice"/>, and the calls of a potential between two leads.</summary>
internal static unsafe class Devices
{
    [UnmanagedCallersOnly(EntryPoint = "wkb_device_new")]
    public static Status New(
        ulong potential, double epsilon, double from, double to, Options* options, ulong* result) =>
        Entry.Make(options, result, call =>
            new WkbDevice(Handles.Get<IWkbPotential>(potential), epsilon, from, to, call.Options));

    [UnmanagedCallersOnly(EntryPoint = "wkb_device_transmission")]
    public static Status Transmission(
        ulong device, double* energies, nuint count, double* results, nuint capacity, Options* options,
        double* error) => Entry.Give(options, error, call =>
            Of(device, call).Transmission(Memory.In(energies, count), Memory.Out(results, capacity, count)));

    [UnmanagedCallersOnly(EntryPoint = "wkb_device_log_reflection")]
    public static Status LogReflection(
        ulong device, double* energies, nuint count, double* results, nuint capacity, Options* options,
        double* error) => Entry.Give(options, error, call =>
            Of(device, call).LogReflection(Memory.In(energies, count), Memory.Out(results, capacity, count)));

    [UnmanagedCallersOnly(EntryPoint = "wkb_device_amplitudes")]
    public static Status Amplitudes(
        ulong device, double* energies, nuint count, Complex* transmitted, Complex* reflected, nuint capacity,
        Options* options, double* error) => Entry.Give(options, error, call => Of(device, call).Amplitudes(
            Memory.In(energies, count), Memory.Out(transmitted, capacity, count),
            Memory.Out(reflected, capacity, count)));

    [UnmanagedCallersOnly(EntryPoint = "wkb_device_propagate")]
    public static Status Propagate(
        ulong device, int start, double* energies, nuint count, Complex* values, Complex* derivatives, nuint capacity,
        Options* options, double* error) => Entry.Give(options, error, call =>
        {
            Span<Complex> ys = Memory.Out(values, capacity, count), slopes = Memory.Out(derivatives, capacity, count);
            return start == 0
                ? Of(device, call).Propagate(Memory.In(energies, count), ys, slopes)
                : Of(device, call).Propagate(Memory.In(energies, count), (WkbStart)start, ys, slopes);
        });

    [UnmanagedCallersOnly(EntryPoint = "wkb_scatter")]
    public static Status Scatter(
        ulong potential, double epsilon, double from, double to, double energy, Options* options, ulong* result) =>
        Entry.Make(options, result, call =>
            Handles.Get<IWkbPotential>(potential).Scatter(epsilon, from, to, energy, call.Options));

    [UnmanagedCallersOnly(EntryPoint = "wkb_densities")]
    public static Status Densities(
        ulong potential, double epsilon, double from, double to,
        delegate* unmanaged<double, void*, double> distribution, void* context, double maxEnergy, double* xs,
        nuint count, double* charge, nuint capacity, double* current, Options* options, double* error) =>
        Entry.Give(options, error, call =>
        {
            Span<double> results = Memory.Out(charge, capacity, count);
            WkbDensities densities = Handles.Get<IWkbPotential>(potential).Densities(
                epsilon, from, to, call.Function(distribution, context), maxEnergy, Memory.In(xs, count), call.Options);
            densities.Charge.ToArray().CopyTo(results);
            Memory.One(current) = densities.Current;
            return densities.ErrorEstimate;
        });

    private static WkbDevice Of(ulong device, Call call) => Handles.Get<WkbDevice>(device).WithOptions(call.Options);
}

namespace Wkb.Native;

/// <summary><c>wkb_end</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct End(int Kind, double A, double B);

/// <summary><see cref="WkbSpectrum"/>.</summary>
internal static unsafe class Spectra
{
    [UnmanagedCallersOnly(EntryPoint = "wkb_spectrum_new")]
    public static Status New(
        ulong potential, double epsilon, double from, double to, End* ends, Options* options, ulong* result) =>
        Entry.Make(options, result, call => new WkbSpectrum(
            Handles.Get<IWkbPotential>(potential), epsilon, from, to, EndOf(ends, 0), EndOf(ends, 1), call.Options));

    [UnmanagedCallersOnly(EntryPoint = "wkb_spectrum_threshold")]
    public static Status Threshold(ulong spectrum, Options* options, double* result) =>
        Entry.Give(options, result, call => Of(spectrum, call).Threshold);

    [UnmanagedCallersOnly(EntryPoint = "wkb_spectrum_count_below")]
    public static Status CountBelow(ulong spectrum, double energy, Options* options, long* result) =>
        Entry.Give(options, result, call => Of(spectrum, call).CountBelow(energy));

    [UnmanagedCallersOnly(EntryPoint = "wkb_spectrum_energies")]
    public static Status Energies(
        ulong spectrum, int first, double* results, nuint count, Options* options, double* error) =>
        Entry.Give(options, error, call => Of(spectrum, call).Energies(first, Memory.In(results, count)));

    [UnmanagedCallersOnly(EntryPoint = "wkb_spectrum_state")]
    public static Status State(ulong spectrum, int index, Options* options, ulong* result) =>
        Entry.Make(options, result, call => Of(spectrum, call).State(index));

    [UnmanagedCallersOnly(EntryPoint = "wkb_spectrum_states")]
    public static Status States(ulong spectrum, int first, int count, Options* options, ulong* result) =>
        Entry.Make(options, result, call => Of(spectrum, call).States(first, count).ToArray());

    [UnmanagedCallersOnly(EntryPoint = "wkb_spectrum_modes")]
    public static Status Modes(ulong spectrum, Complex* corners, Options* options, ulong* result) =>
        Entry.Make(options, result, call => Of(spectrum, call).Modes(Memory.One(corners), corners[1]).ToArray());

    [UnmanagedCallersOnly(EntryPoint = "wkb_spectrum_quasinormal_modes")]
    public static Status QuasinormalModes(ulong spectrum, Complex* corners, Options* options, ulong* result) =>
        Entry.Make(options, result, call =>
            Of(spectrum, call).QuasinormalModes(Memory.One(corners), corners[1]).ToArray());

    [UnmanagedCallersOnly(EntryPoint = "wkb_spectrum_phase_shift")]
    public static Status PhaseShift(ulong spectrum, double energy, Options* options, double* result) =>
        Entry.Give(options, result, call => Of(spectrum, call).PhaseShift(energy));

    [UnmanagedCallersOnly(EntryPoint = "wkb_spectrum_continuum_state")]
    public static Status ContinuumState(ulong spectrum, double energy, int l, Options* options, ulong* result) =>
        Entry.Make(options, result, call => Of(spectrum, call).ContinuumState(energy, l));

    [UnmanagedCallersOnly(EntryPoint = "wkb_spectrum_s_matrix")]
    public static Status SMatrix(
        ulong spectrum, int l, double* energies, nuint count, Complex* results, nuint capacity, Options* options,
        double* error) => Entry.Give(options, error, call =>
            Of(spectrum, call).SMatrix(Memory.In(energies, count), Memory.Out(results, capacity, count), l));

    [UnmanagedCallersOnly(EntryPoint = "wkb_spectrum_low_energy")]
    public static Status LowEnergy(ulong spectrum, Options* options, ulong* result) =>
        Entry.Make(options, result, call => Of(spectrum, call).LowEnergy());

    [UnmanagedCallersOnly(EntryPoint = "wkb_spectrum_green")]
    public static Status Green(ulong spectrum, Complex* energy, Options* options, ulong* result) =>
        Entry.Make(options, result, call => Of(spectrum, call).Green(Memory.One(energy)));

    private static WkbSpectrum Of(ulong spectrum, Call call) =>
        Handles.Get<WkbSpectrum>(spectrum).WithOptions(call.Options);

    private static WkbEnd EndOf(End* ends, int which) => (ends is null ? default : ends[which]) switch
    {
        (0, _, _) => WkbEnd.Natural,
        (1, _, _) => WkbEnd.Neumann,
        (2, _, _) => WkbEnd.Outgoing,
        (3, var a, var b) => WkbEnd.Robin(a, b),
        (var kind, _, _) => throw new ArgumentException($"{kind} is no kind of end.", nameof(ends)),
    };
}

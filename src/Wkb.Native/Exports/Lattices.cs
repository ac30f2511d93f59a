namespace Wkb.Native;

/// <summary><see cref="WkbLattice"/>.</summary>
internal static unsafe class Lattices
{
    [UnmanagedCallersOnly(EntryPoint = "wkb_lattice_new")]
    public static Status New(
        ulong potential, double epsilon, double from, double to, Options* options, ulong* result) =>
        Entry.Make(options, result, call =>
            new WkbLattice(Handles.Get<IWkbPotential>(potential), epsilon, from, to, call.Options));

    [UnmanagedCallersOnly(EntryPoint = "wkb_lattice_energies")]
    public static Status Energies(
        ulong lattice, int band, double* phases, nuint count, double* results, nuint capacity, Options* options,
        double* error) => Entry.Give(options, error, call =>
            Of(lattice, call).Energies(band, Memory.In(phases, count), Memory.Out(results, capacity, count)));

    [UnmanagedCallersOnly(EntryPoint = "wkb_lattice_state")]
    public static Status State(ulong lattice, int band, double phase, Options* options, ulong* result) =>
        Entry.Make(options, result, call => Of(lattice, call).State(band, phase));

    private static WkbLattice Of(ulong lattice, Call call) =>
        Handles.Get<WkbLattice>(lattice).WithOptions(call.Options);
}

namespace Wkb.Native;

/// <summary><c>wkb_panel</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct Panel(double From, double To, WkbMethod Method, int Order);

/// <summary>Initial value problems, and what only a <see cref="WkbSolution"/> offers.</summary>
internal static unsafe class Solutions
{
    [UnmanagedCallersOnly(EntryPoint = "wkb_solve")]
    public static Status Solve(
        ulong coefficient, double epsilon, double from, double to, Complex* initial, Options* options, ulong* result) =>
        Entry.Make(options, result, call => Handles.Get<IWkbCoefficient>(coefficient)
            .Solve(epsilon, from, to, Memory.One(initial), initial[1], call.Options));

    [UnmanagedCallersOnly(EntryPoint = "wkb_solve_named")]
    public static Status SolveNamed(
        ulong coefficient, double epsilon, double from, double to, int start, Options* options, ulong* result) =>
        Entry.Make(options, result, call =>
            Handles.Get<IWkbCoefficient>(coefficient).Solve(epsilon, from, to, (WkbStart)start, call.Options));

    [UnmanagedCallersOnly(EntryPoint = "wkb_solution_with_initial")]
    public static Status WithInitial(ulong solution, Complex* initial, ulong* result) =>
        Entry.Make(result, () => Handles.Get<WkbSolution>(solution).WithInitial(Memory.One(initial), initial[1]));

    [UnmanagedCallersOnly(EntryPoint = "wkb_solution_logarithms")]
    public static Status Logarithms(
        ulong solution, double* xs, nuint count, Complex* values, Complex* derivatives, nuint capacity) =>
        Entry.Run(() =>
        {
            WkbSolution y = Handles.Get<WkbSolution>(solution);
            Values.Fill(Memory.In(xs, count), Memory.Optional(values, capacity, count), y.LogValue);
            Values.Fill(Memory.In(xs, count), Memory.Optional(derivatives, capacity, count), y.LogDerivative);
        });

    [UnmanagedCallersOnly(EntryPoint = "wkb_solution_panels")]
    public static Status Panels(ulong solution, Panel* panels, nuint capacity, nuint* count) => Entry.Run(() =>
    {
        Panel[] all = [.. Handles.Get<WkbSolution>(solution).Panels.Select(
            panel => new Panel(panel.From, panel.To, panel.Method, panel.Order))];
        Memory.One(count) = (nuint)all.Length;
        all.CopyTo(Memory.Out(panels, capacity, *count));
    });
}

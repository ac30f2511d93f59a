using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Quantum;

/// <summary>Transmission or amplitudes at a list of energies.</summary>
internal sealed unsafe class DeviceSweep(Device device, double* energies, int count, SweepResults results)
    : EnergyList(device.Options, energies, count, new(device.Leads, needsBoth: !results.AreAmplitudes))
{
    private LeadPair _leads;

    /// <summary>Fills the results, and returns the largest estimate.</summary>
    public double Run() => Run(new(device.Leads, needsBoth: !(results.AreAmplitudes && device.IsPlain)));

    protected override StretchSolver? Prepare(int count, double lowest, double highest)
    {
        if (device.Tabulable(lowest, highest) is not var (solver, leads))
        {
            return null;
        }

        _leads = leads;
        return solver;
    }

    protected override void Clear(int place) => results.Clear(place);

    protected override double SolveEach(ReadOnlySpan<double> energies, ReadOnlySpan<int> places) =>
        device.SolveEach(energies, places, results);

    protected override int Tabulated(TransferTable table, Span<double> pending, Span<int> places, ref double worst)
    {
        int room = pending.Length + Lanes.MaxCount, left = 0;
        double* estimates = stackalloc double[room];
        Complex* numbers = stackalloc Complex[2 * room];
        SweepResults wanted = results;
        SweepResults found = wanted.AreAmplitudes
            ? new(null, numbers, numbers + room)
            : new((double*)numbers, null, null);
        TableScatterer.Run(table, _leads, pending, found, estimates);
        (double limit, double largest) = (Limit(table), worst);
        for (int i = 0; i < pending.Length; i++)
        {
            if (estimates[i] <= limit || Keeps(table, pending[i], estimates[i]))
            {
                wanted.Copy(places[i], found, i);
                largest = double.MaxNative(largest, estimates[i]);
            }
            else
            {
                (pending[left], places[left]) = (pending[i], places[i]);
                left++;
            }
        }

        worst = largest;
        return left;
    }
}

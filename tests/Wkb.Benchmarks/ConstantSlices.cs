namespace Wkb.Benchmarks;

/// <summary>
/// Transmission by real transfer matrices over constant slices, at its best: slices end at the edges of the layers,
/// take V from their middles once for all energies, and a flat layer is a single one.
/// </summary>
internal sealed class ConstantSlices
{
    private readonly (double Potential, double Width)[] _slices;
    private readonly double _epsilon;

    /// <param name="potential">V, which is flat in the first and the last layer.</param>
    /// <param name="epsilon">ε.</param>
    /// <param name="edges">The ends of the layers, rising.</param>
    /// <param name="width">The widest slice in the other layers.</param>
    public ConstantSlices(Func<double, double> potential, double epsilon, double[] edges, double width)
    {
        List<(double, double)> slices = [];
        for (int layer = 0; layer < edges.Length - 1; layer++)
        {
            double length = edges[layer + 1] - edges[layer];
            double count = layer == 0 || layer == edges.Length - 2 ? 1 : Math.Ceiling(length / width);
            for (int i = 0; i < count; i++)
            {
                slices.Add((potential(edges[layer] + ((i + 0.5) * length / count)), length / count));
            }
        }

        (_slices, _epsilon) = ([.. slices], epsilon);
    }

    public int Count => _slices.Length;

    /// <summary>T at an energy above both leads.</summary>
    public double Transmission(double energy)
    {
        double scale = 1 / _epsilon, far = Math.Sqrt(energy - _slices[0].Potential) * scale;
        double near = Math.Sqrt(energy - _slices[^1].Potential) * scale;
        double m11 = 1, m12 = 0, m21 = 0, m22 = 1;
        foreach ((double potential, double width) in _slices)
        {
            double kinetic = energy - potential, k = Math.Sqrt(Math.Abs(kinetic)) * scale;
            (double odd, double even) = kinetic > 0
                ? Math.SinCos(k * width)
                : (Math.Sinh(k * width), Math.Cosh(k * width));
            double up = k > 0 ? odd / k : width, down = kinetic > 0 ? -k * odd : k * odd;
            (m11, m21) = ((even * m11) + (up * m21), (down * m11) + (even * m21));
            (m12, m22) = ((even * m12) + (up * m22), (down * m12) + (even * m22));
        }

        double real = (near * m11) + (far * m22), imaginary = m21 - (far * near * m12);
        return 4 * far * near / ((real * real) + (imaginary * imaginary));
    }
}

using System.Numerics;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>The half-line x = origin + direction·t, for t ≥ 0, on the piece that holds its origin.</summary>
/// <param name="Origin">A real point.</param>
/// <param name="Direction">A number of size 1.</param>
internal readonly record struct Ray(double Origin, Complex Direction)
{
    /// <summary>The imaginary part of its start, if it is a leg of a longer path.</summary>
    public double Height { get; private init; }

    /// <summary>A point of the piece that it continues.</summary>
    public double Piece { get; private init; } = Origin;

    /// <summary>A ray from any point of the plane.</summary>
    public static Ray From(Complex start, Complex direction, double piece) =>
        new(start.Real, direction) { Height = start.Imaginary, Piece = piece };
}

/// <summary>
/// A complex equation continued along a ray, in t: a becomes direction²·a, and γ becomes direction·γ.
/// </summary>
internal struct RayKernel<TKernel>(TKernel kernel, Ray ray, double epsilon) : IKernel
    where TKernel : struct, IKernel
{
    private TKernel _kernel = kernel;

    public readonly bool IsComplex => true;

    public bool IsDamped => _kernel.IsDamped;

    public readonly int ExpandedOrder => 0;

    public readonly bool Terminates => false;

    public int TermWorkSize => _kernel.TermWorkSize + 1;

    public int JetWorkSize => _kernel.JetWorkSize;

    public readonly int SwitchCount => 0;

    public string[] DerivativeNames => _kernel.DerivativeNames;

    public T Coefficient<T>(T x)
        where T : unmanaged, IKernelNumber<T> => T.Square(Direction<T>()) * _kernel.Coefficient(Point(x));

    public T Damping<T>(T x)
        where T : unmanaged, IKernelNumber<T> => Direction<T>() * _kernel.Damping(Point(x));

    public void DampedValues<T>(in T x, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T> => (a, damping) = (Coefficient(x), Damping(x));

    public void Term<T>(int n, scoped in Points<T> at)
        where T : unmanaged, IKernelNumber<T>
    {
        for (int j = 0; j < at.Count; j++)
        {
            T effective = Points.Term(ref _kernel, 0, Point(at.X(j)), epsilon, ref at.Work(j, TermWorkSize)[0]);
            at.Term(j) = T.Square(Direction<T>()) * effective;
        }
    }

    public void KeptValues<T>(T x, Slots<T> work, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T> => DampedValues(x, out a, out damping);

    public int CoefficientJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T> =>
        Scale(jet[.._kernel.CoefficientJet(Point(x), Direction<T>() * unit, jet, work)], T.Square(Direction<T>()));

    public (int, int) DampedJets<T>(T x, T unit, Span<T> jet, Span<T> damping, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        (int count, int dampingCount) = _kernel.DampedJets(Point(x), Direction<T>() * unit, jet, damping, work);
        return (Scale(jet[..count], T.Square(Direction<T>())), Scale(damping[..dampingCount], Direction<T>()));
    }

    public readonly bool SelectPiece(double x) => false;

    public readonly bool IsSwitchActive(int index) => false;

    public T Switch<T>(int index, T x, out T slope)
        where T : unmanaged, IKernelNumber<T> => _kernel.Switch(index, x, out slope);

    /// <summary>p itself. The solver needs none, since a ray has no breaks.</summary>
    public T Stiffness<T>(T x, out T exponent)
        where T : unmanaged, IKernelNumber<T> => _kernel.Stiffness(Point(x), out exponent);

    public void Derivatives<T>(int part, ReadOnlySpan<T> xs, Span<T> results)
        where T : unmanaged, IKernelNumber<T>
    {
        var points = new T[xs.Length];
        for (int j = 0; j < xs.Length; j++)
        {
            points[j] = Point(xs[j]);
        }

        // Only potentials come this way, and their second terms, ∂p/p, have no dimension.
        _kernel.Derivatives<T>(part, points, results);
        for (int slot = 0; slot < results.Length; slot += 2)
        {
            results[slot] *= T.Square(Direction<T>());
        }
    }

    private static int Scale<T>(Span<T> jet, T factor)
        where T : unmanaged, IKernelNumber<T>
    {
        foreach (ref T coefficient in jet)
        {
            coefficient *= factor;
        }

        return jet.Length;
    }

    private readonly T Direction<T>()
        where T : unmanaged, IKernelNumber<T> => T.FromComplex(ray.Direction.Real, ray.Direction.Imaginary);

    private readonly T Point<T>(T t)
        where T : unmanaged, IKernelNumber<T> =>
        T.FromComplex(ray.Origin, ray.Height) + (Direction<T>() * t);
}

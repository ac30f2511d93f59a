using System.Numerics;
using Number = Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>;

namespace Wkb.Series;

/// <summary>
/// What a series asks of its coefficient, without the kernel's type. Here and throughout this folder, a term is held
/// as one real number r_n: S_n' = i·r_n for even n, and S_n' = r_n for odd n.
/// </summary>
internal interface ISeriesFormula
{
    /// <summary>√a(x), always in double-double.</summary>
    Number Root(Number x);

    /// <summary>|a(z)|.</summary>
    double Size(Complex z);

    /// <summary>Bounds on |a| over a disc. The lower is 0 unless a is certainly holomorphic there.</summary>
    (double Lower, double Upper) Bounds(Complex centre, double radius);

    /// <summary>r_0…r_order at x, from exact derivatives.</summary>
    /// <param name="x">The point.</param>
    /// <param name="order">The last n.</param>
    /// <param name="radius">A distance within which a is holomorphic.</param>
    /// <param name="stretch">A number near 1, which changes the rounding errors and nothing else.</param>
    Number[] Terms(Number x, int order, double radius, double stretch = 1);

    /// <summary>r_0…r_order at each point of a grid, indexed by n first, from the differentiation matrix.</summary>
    Number[][] MatrixTerms(SeriesGrid grid, int order);
}

using System.ComponentModel;

namespace Wkb.CompilerServices;

/// <summary>
/// The mathematics of one equation ε²(y'' + 2γy') + ay = 0, with its parameters. It is a struct, so that the
/// solver is compiled anew for each formula. A piecewise kernel evaluates the piece last chosen by
/// <see cref="SelectPiece"/>, continued analytically beyond its ends.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IKernel
{
    /// <summary>
    /// Whether <see cref="DeltaCount"/> and <see cref="FunctionOf"/> are worth asking. Their default bodies would box
    /// the kernel, which this one does not.
    /// </summary>
    static virtual bool MayHaveData => false;

    /// <summary>Whether a or γ is complex, and so needs a complex number type.</summary>
    bool IsComplex { get; }

    /// <summary>Whether there is a γ.</summary>
    bool IsDamped { get; }

    /// <summary>
    /// Whether there is a p, so that py' and not y' is continuous at a break. Then γ = p'/2p on each piece.
    /// </summary>
    bool HasStiffness => false;

    /// <summary>The highest n that <see cref="Term"/> takes. It is even, and may be 0.</summary>
    int ExpandedOrder { get; }

    /// <summary>Whether every even term past <see cref="ExpandedOrder"/> vanishes identically.</summary>
    bool Terminates { get; }

    /// <summary>How many numbers <see cref="Term"/> keeps from one order to the next.</summary>
    int TermWorkSize { get; }

    /// <summary>
    /// How many jets of scratch space <see cref="CoefficientJet"/> and <see cref="DampedJets"/> need.
    /// </summary>
    int JetWorkSize { get; }

    /// <summary>How many switches there are: real functions whose signs choose the piece.</summary>
    int SwitchCount { get; }

    /// <summary>How many terms c·δ(u) there are in a. Each u is linear, and they are the first switches.</summary>
    int DeltaCount => 0;

    /// <summary>a(x), computed as the user wrote it.</summary>
    T Coefficient<T>(T x)
        where T : unmanaged, IKernelNumber<T>;

    /// <summary>γ(x), or 0.</summary>
    T Damping<T>(T x)
        where T : unmanaged, IKernelNumber<T>;

    /// <summary>a(x) and γ(x) together, which costs less where they share a function, as they do a mass.</summary>
    void DampedValues<T>(in T x, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T>;

    /// <summary>
    /// p(x) over exp(<paramref name="exponent"/>), which takes the factors that may underflow. It is 1 if there is no
    /// p.
    /// </summary>
    T Stiffness<T>(T x, out T exponent)
        where T : unmanaged, IKernelNumber<T>
    {
        exponent = T.From(0);
        return T.From(1);
    }

    /// <summary>
    /// One term of the WKB series for A = a − ε²(γ² + γ'), in a form without √A, which therefore holds for
    /// negative and complex A too. With S_n' = i^(1−n)·s_n it is A for n = 0, εⁿ·s_n/s_0 for even n, and
    /// εⁿ⁻¹·s_n for odd n.
    /// </summary>
    /// <remarks>
    /// Every even order below n has been called at the same points. For n = 0 their work space is in no particular
    /// state. A damped kernel has only the even terms.
    /// </remarks>
    void Term<T>(int n, scoped in Points<T> at)
        where T : unmanaged, IKernelNumber<T>;

    /// <summary>
    /// As <see cref="DampedValues"/>, at a point whose term of order 0 was computed in this work space. A generated
    /// kernel finds them there.
    /// </summary>
    void KeptValues<T>(T x, Slots<T> work, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T>;

    /// <summary>The Taylor coefficients in t of a(x + unit·t).</summary>
    /// <param name="x">The centre.</param>
    /// <param name="unit">The length of one unit of t, which keeps high coefficients in range.</param>
    /// <param name="jet">Receives as many coefficients as it holds, at least one.</param>
    /// <param name="work">
    /// <see cref="JetWorkSize"/> times the length of <paramref name="jet"/> numbers, in no particular state.
    /// </param>
    /// <returns>
    /// How many were written, at least one. It is fewer for a polynomial: the rest are zero, and are left unwritten.
    /// </returns>
    int CoefficientJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T>;

    /// <summary>
    /// As <see cref="CoefficientJet"/>, for a and γ together, in two spans of one length. The last place of
    /// <paramref name="damping"/> is of no use, though it may be counted: γ may come from the derivative of a jet.
    /// </summary>
    (int, int) DampedJets<T>(T x, T unit, Span<T> jet, Span<T> damping, Span<T> work)
        where T : unmanaged, IKernelNumber<T>;

    /// <summary>Chooses the piece that holds x, by evaluating each switch there in double.</summary>
    /// <returns>Whether that is another piece than before.</returns>
    bool SelectPiece(double x);

    /// <summary>The same with all the digits of T, for a piece that is too thin for doubles to tell.</summary>
    bool SelectThinPiece<T>(T x)
        where T : unmanaged, IKernelNumber<T> => false;

    /// <summary>
    /// Whether a switch bears on the chosen piece. One inside a branch not taken does not, and may be NaN.
    /// </summary>
    bool IsSwitchActive(int index);

    /// <summary>
    /// A switch and its derivative, on the chosen piece. <typeparamref name="T"/> may be real even for a complex
    /// kernel.
    /// </summary>
    T Switch<T>(int index, T x, out T slope)
        where T : unmanaged, IKernelNumber<T>;

    /// <summary>
    /// The function, with its name, of which a switch is the argument. The piece then changes at its knots, not at 0.
    /// </summary>
    (WkbFunction Function, string Name)? FunctionOf(int index) => null;

    /// <summary>The c of a delta, on the chosen piece. <see cref="Coefficient"/> leaves the deltas out.</summary>
    T DeltaStrength<T>(int index, T x)
        where T : unmanaged, IKernelNumber<T> => T.From(0);

    /// <summary>Whether the members below, and those of a potential for its energy, are worth asking.</summary>
    static virtual bool MayHaveDerivatives => false;

    /// <summary>Whether <see cref="DerivativeNames"/> has all real parameters.</summary>
    bool IsDifferentiable => false;

    /// <summary>The parameters by which there are derivatives. The energy, if it has a name, is the last.</summary>
    string[] DerivativeNames => [];

    /// <summary>One part of those derivatives, on the chosen piece.</summary>
    /// <param name="part">
    /// 0 for the equation's, 1 for the weight's, 2 for conditions on parameters alone, and then one for each switch.
    /// </param>
    /// <param name="xs">The points.</param>
    /// <param name="results">
    /// For each point in turn, two numbers for each name. Those that vanish identically are left as they are.
    /// </param>
    void Derivatives<T>(int part, ReadOnlySpan<T> xs, Span<T> results)
        where T : unmanaged, IKernelNumber<T>
    {
    }
}

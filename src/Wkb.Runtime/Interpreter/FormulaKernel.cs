using Wkb.CompilerServices;

namespace Wkb.Interpreter;

/// <summary>
/// The one kernel of all formulas that are read at run time. A copy of it has its own piece and energy.
/// </summary>
internal unsafe struct FormulaKernel(ExpandedEquation equation) : IPotentialKernel
{
    private Piece _piece = equation.FirstPiece;
    private KernelState _state = new(0, equation.NoFloors);

    public readonly ExpandedEquation Equation => equation;

    public double Energy
    {
        readonly get => _state.Energy;
        set => _state.Energy = value;
    }

    public readonly bool HasWeight => equation.Form.HasWeight;

    public readonly bool IsComplex => equation.IsComplex;

    public readonly bool IsDamped => equation.IsDamped;

    public readonly bool HasStiffness => equation.Form.HasStiffness;

    public readonly int ExpandedOrder => equation.Order;

    public readonly bool Terminates => equation.Terminates;

    public readonly int TermWorkSize => equation.TermWorkSize;

    public readonly int JetWorkSize => equation.JetWorkSize;

    public readonly int SwitchCount => equation.SharedSwitches.Length;

    public readonly T Coefficient<T>(T x)
        where T : unmanaged, IKernelNumber<T> => Value(_piece.Coefficient, x);

    public readonly T Damping<T>(T x)
        where T : unmanaged, IKernelNumber<T> => Value(_piece.Damping, x);

    public readonly void DampedValues<T>(in T x, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T> => a = _piece.DampedValues.Pair(x, _state, out damping);

    public readonly T Potential<T>(T x)
        where T : unmanaged, IKernelNumber<T> => Value(_piece.Potential, x);

    public readonly T EnergyFactor<T>(T x)
        where T : unmanaged, IKernelNumber<T> => Value(_piece.EnergyFactor, x);

    public readonly T Stiffness<T>(T x, out T exponent)
        where T : unmanaged, IKernelNumber<T> => _piece.Stiffness.Pair(x, _state, out exponent);

    public readonly void Term<T>(int n, scoped in Points<T> at)
        where T : unmanaged, IKernelNumber<T>
    {
        if (n % 2 == 0)
        {
            _piece.EvenTerms.RunStage(n / 2, at, _state);
            return;
        }

        Routine routine = _piece.OddTerm(n);
        for (int j = 0; j < at.Count; j++)
        {
            T x = at.X(j), epsilonSquared = at.EpsilonSquared, term;
            routine.Evaluate(&x, &epsilonSquared, _state, &term);
            at.Term(j) = term;
        }
    }

    public readonly void KeptValues<T>(T x, Slots<T> work, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T> => DampedValues(x, out a, out damping);

    public readonly int CoefficientJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => _piece.CoefficientJet.Run(&x, &unit, _state, jet, [], work).First;

    public readonly (int, int) DampedJets<T>(T x, T unit, Span<T> jet, Span<T> damping, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => _piece.DampedJets.Run(&x, &unit, _state, jet, damping, work);

    public readonly int EnergyFactorJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => _piece.EnergyFactorJet.Run(&x, &unit, _state, jet, [], work).First;

    public bool SelectPiece(double x)
    {
        if (!equation.HasPieces)
        {
            return false;
        }

        (_, Piece piece, double[] floors) = equation.ChoiceAt(x);
        bool same = piece.Outcomes == _piece.Outcomes && floors.AsSpan().SequenceEqual(_state.Floors);
        (_piece, _state.Floors) = (piece, floors);
        return !same;
    }

    public readonly bool IsSwitchActive(int index) => _piece.IsSwitchActive(index);

    public readonly T Switch<T>(int index, T x, out T slope)
        where T : unmanaged, IKernelNumber<T> => _piece.Switch(index).Pair(x, _state, out slope);

    [MethodImpl(AggressiveInlining)]
    private readonly T Value<T>(Routine routine, T x)
        where T : unmanaged, IKernelNumber<T>
    {
        T value;
        routine.Evaluate(&x, null, _state, &value);
        return value;
    }
}

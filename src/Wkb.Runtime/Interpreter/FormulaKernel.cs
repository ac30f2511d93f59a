using System.Runtime.InteropServices;
using Wkb.CompilerServices;

namespace Wkb.Interpreter;

/// <summary>
/// The one kernel of all formulas that are read at run time. A copy of it has its own piece and energy.
/// </summary>
internal unsafe struct FormulaKernel(Binding binding) : IPotentialKernel
{
    private readonly ExpandedEquation _equation = binding.Equation;
    private Piece _piece = binding.FirstPiece;
    private KernelState _state = binding.FirstState;

    public static bool MayHaveData => true;

    public static bool MayHaveDerivatives => true;

    public readonly ExpandedEquation Equation => _equation;

    public double Energy
    {
        readonly get => _state.Energy;
        set => _state.Energy = value;
    }

    public readonly bool HasWeight => _equation.Form.HasWeight;

    public readonly bool IsComplex => _equation.IsComplex || _state.Binding.Frozen.IsComplex;

    public readonly bool IsDamped => _equation.IsDamped;

    public readonly bool HasStiffness => _equation.Form.HasStiffness;

    public readonly int ExpandedOrder => _equation.Order;

    public readonly bool Terminates => _equation.Terminates;

    public readonly int TermWorkSize => _state.Binding.TermWorkSize;

    public readonly int JetWorkSize => _equation.JetWorkSize;

    public readonly int SwitchCount => _equation.FunctionPlaces.Length;

    public readonly int DeltaCount => _equation.DeltaCount;

    public readonly bool IsDifferentiable => true;

    public readonly string[] DerivativeNames => _equation.DerivativeNames;

    public readonly string? EnergyName => _equation.EnergyName;

    public readonly bool DependsOnEnergy => _equation.EnergyPlace is not null;

    public readonly bool HasPiecesInEnergy => _equation.HasPiecesInEnergy;

    public void Freeze(FrozenEnergy energy)
    {
        if (DependsOnEnergy)
        {
            this = new(_state.Binding.At(energy)) { Energy = Energy };
        }
    }

    public readonly void Derivatives<T>(int part, ReadOnlySpan<T> xs, Span<T> results)
        where T : unmanaged, IKernelNumber<T>
    {
        ReadOnlySpan<int> slots = CollectionsMarshal.AsSpan(_equation.Derivatives.Parts[part].Slots);
        if (!slots.IsEmpty)
        {
            _piece.Derivatives(part).Scatter(xs, _state, slots, results, stride: 2 * DerivativeNames.Length);
        }
    }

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

    public bool SelectPiece(double x) => _equation.Decisions.HasPieces && Take(_state.Binding.ChoiceAt(x));

    public bool SelectThinPiece<T>(T x)
        where T : unmanaged, IKernelNumber<T> => Take(_state.Binding.ChoiceAt(Deciding.Precise(x)));

    public readonly (WkbFunction Function, string Name)? FunctionOf(int index) =>
        _equation.FunctionPlaces[index] is int place
            ? (_state.Binding.Functions[place]!, _equation.Parameters[place].Name)
            : null;

    public readonly T DeltaStrength<T>(int index, T x)
        where T : unmanaged, IKernelNumber<T> => Value(_piece.DeltaStrength(index), x);

    public readonly bool IsSwitchActive(int index) => _piece.IsSwitchActive(index);

    public readonly T Switch<T>(int index, T x, out T slope)
        where T : unmanaged, IKernelNumber<T> => _piece.Switch(index).Pair(x, _state, out slope);

    /// <returns>Whether that is another piece than before.</returns>
    [MethodImpl(AggressiveInlining)]
    private bool Take(Choice choice)
    {
        bool same = choice.Piece.Outcomes == _piece.Outcomes && choice.Floors.AsSpan().SequenceEqual(_state.Floors);
        (_piece, _state.Floors) = (choice.Piece, choice.Floors);
        return !same;
    }

    [MethodImpl(AggressiveInlining)]
    private readonly T Value<T>(Routine routine, T x)
        where T : unmanaged, IKernelNumber<T>
    {
        T value;
        routine.Evaluate(&x, null, _state, &value);
        return value;
    }
}

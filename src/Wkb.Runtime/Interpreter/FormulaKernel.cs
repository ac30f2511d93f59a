using Wkb.CompilerServices;

namespace Wkb.Interpreter;

/// <summary>The one kernel of all formulas that are read at run time. A copy of it has its own piece and energy.</summary>
internal struct FormulaKernel(ExpandedEquation equation) : IPotentialKernel
{
    private Piece _piece = equation.FirstPiece;

    /// <summary>Copies of the kernel share this array, so it is replaced and never changed.</summary>
    private double[] _floors = equation.NoFloors;

    public readonly ExpandedEquation Equation => equation;

    public double Energy { get; set; }

    public readonly bool HasEnergyFactor => equation.Form.HasEnergyFactor;

    public readonly bool IsComplex => equation.IsComplex;

    public readonly bool IsDamped => equation.IsDamped;

    public readonly bool HasStiffness => equation.Form.HasStiffness;

    public readonly int ExpandedOrder => equation.Order;

    public readonly bool Terminates => equation.Terminates;

    public readonly int TermWorkSize => equation.TermWorkSize;

    public readonly int JetWorkSize => equation.JetWorkSize;

    public readonly int SwitchCount => equation.SharedSwitches.Length;

    public readonly T Coefficient<T>(T x)
        where T : unmanaged, IKernelNumber<T> => _piece.Coefficient.Value(x, Energy, _floors);

    public readonly T Damping<T>(T x)
        where T : unmanaged, IKernelNumber<T> => _piece.Damping.Value(x, Energy, _floors);

    public readonly T Potential<T>(T x)
        where T : unmanaged, IKernelNumber<T> => _piece.Potential.Value(x, Energy, _floors);

    public readonly T EnergyFactor<T>(T x)
        where T : unmanaged, IKernelNumber<T> => _piece.EnergyFactor.Value(x, Energy, _floors);

    public readonly T Stiffness<T>(T x, out T exponent)
        where T : unmanaged, IKernelNumber<T> => Pair(_piece.Stiffness, x, out exponent);

    public readonly void Term<T>(int n, scoped in Points<T> at)
        where T : unmanaged, IKernelNumber<T>
    {
        if (n % 2 == 0)
        {
            _piece.EvenTerms.RunStage(n / 2, at, Energy, _floors);
            return;
        }

        Routine routine = _piece.OddTerm(n);
        for (int j = 0; j < at.Count; j++)
        {
            at.Term(j) = routine.Run(at.X(j), at.EpsilonSquared, Energy, _floors)[routine.Results[0]];
        }
    }

    public readonly int CoefficientJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => _piece.CoefficientJet.Run(x, unit, Energy, _floors, jet, work);

    public readonly int DampingJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => _piece.DampingJet.Run(x, unit, Energy, _floors, jet, work);

    public readonly int EnergyFactorJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => _piece.EnergyFactorJet.Run(x, unit, Energy, _floors, jet, work);

    public bool SelectPiece(double x)
    {
        Decisions decisions = equation.Decisions;
        if (decisions.ComparisonCount + decisions.FloorCount == 0)
        {
            return false;
        }

        ReadOnlySpan<char> outcomes = decisions.At(x, out ReadOnlySpan<double> floors);
        bool samePiece = outcomes.SequenceEqual(_piece.Outcomes), sameFloors = floors.SequenceEqual(_floors);
        _floors = sameFloors ? _floors : floors.ToArray();
        _piece = samePiece ? _piece : equation.PieceWith(outcomes);
        return !(samePiece && sameFloors);
    }

    public readonly bool IsSwitchActive(int index) => _piece.IsSwitchActive(index);

    public readonly T Switch<T>(int index, T x, out T slope)
        where T : unmanaged, IKernelNumber<T> => Pair(_piece.Switch(index), x, out slope);

    private readonly T Pair<T>(Routine routine, in T x, out T second)
        where T : unmanaged, IKernelNumber<T>
    {
        Routine.Values<T> values = routine.Run(x, x, Energy, _floors);
        second = values[routine.Results[1]];
        return values[routine.Results[0]];
    }
}

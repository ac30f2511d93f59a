using System.Numerics;

namespace Wkb.Sampled;

/// <summary>A caller's function, real or complex, which may be missing.</summary>
/// <param name="Function">A function of a double, to a double or to a <see cref="Complex"/>.</param>
/// <param name="Name">What messages call it.</param>
/// <param name="KeepsSign">Whether its fit must not be negative unless a sample was.</param>
internal readonly record struct UserFunction(Delegate? Function, string Name, bool KeepsSign = false);

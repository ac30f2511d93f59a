using System.ComponentModel;

namespace Wkb.CompilerServices;

/// <summary>A kernel for a = E − V(x). Its pieces do not depend on E.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IPotentialKernel : IKernel
{
    /// <summary>E, at first 0.</summary>
    double Energy { get; set; }
}

namespace Wkb.Solver;

/// <summary>Which of the two waves an end selects, and so which root of E − threshold its wavenumber is.</summary>
internal enum Sheet
{
    /// <summary>The wave that dies away. The cut is where k is real.</summary>
    Dying,

    /// <summary>The wave that leaves, continued to bound states and resonances. The cut runs straight down.</summary>
    Leaving,

    /// <summary>The wave that leaves, continued to every frequency with Re ω > 0. The cut runs to the left.</summary>
    Ringing,
}

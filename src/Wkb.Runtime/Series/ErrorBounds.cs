namespace Wkb.Series;

/// <summary>
/// The right-hand sides of the paper's two error estimates (Arnold et al., §3), with C = 1. They are built from
/// t_n = (ε·K₂·n)ⁿ, and kept as logarithms, since they pass the range of double at both ends.
/// </summary>
/// <param name="Growth">K₂ and ‖S_0'‖∞ on G.</param>
/// <param name="Length">η − ξ.</param>
/// <param name="Epsilon">ε.</param>
/// <param name="Value">|φ₀|.</param>
/// <param name="Derivative">|φ'(ξ)|, so that |φ₁| is ε times this.</param>
internal readonly record struct ErrorBounds(
    WkbGrowth Growth, double Length, double Epsilon, double Value, double Derivative)
{
    /// <summary>ln of the bound on ‖φ − φ_N‖∞ when every S_n is exact.</summary>
    public double LogTruncation(int order)
    {
        double[] logs = LogPowers(order + 1);
        double logScale = Math.Log(Growth.Scale), logValue = Math.Log(Value);
        double start = LogSum([Math.Log(Epsilon * Derivative), .. logs[..^1].Select(log => log + logScale + logValue)]);

        // t_(N+1) + Σ t_n·t_k over n, k ≤ N with n + k ≥ N + 2.
        double residual = logs[order + 1], tail = double.NegativeInfinity;
        for (int n = 2; n <= order; n++)
        {
            tail = LogSum([tail, logs[order + 2 - n]]);
            residual = LogSum([residual, logs[n] + tail]);
        }

        double factor = (2 * logScale) + start + residual - Math.Log(Epsilon);
        return double.IsNegativeInfinity(factor) ? factor : factor + LogAmplitude(order);
    }

    /// <summary>What errors e_n in the S_n add to the bound, given |α| + |β|.</summary>
    public double Quadrature(int order, double weights, double[] errors)
    {
        double all = 0, odd = 0;
        for (int n = 0; n <= order; n++)
        {
            double error = Math.Exp(((n - 1) * Math.Log(Epsilon)) + Math.Log(errors[n]));
            all += error;
            odd += n % 2 == 1 ? error : 0;
        }

        return weights == 0 || all == 0 ? 0 : weights * all * Math.Exp(LogAmplitude(order) + odd);
    }

    private static double LogSum(double[] logs)
    {
        double largest = logs.Max();
        return double.IsInfinity(largest) ? largest : largest + Math.Log(logs.Sum(log => Math.Exp(log - largest)));
    }

    /// <summary>(η − ξ)·‖S_0'‖·Σ t_n/ε over odd n ≤ N, which bounds ln of the amplitude.</summary>
    private double LogAmplitude(int order) =>
        Length * Growth.Scale * LogPowers(order).Where((_, n) => n % 2 == 1).Sum(Math.Exp) / Epsilon;

    private double[] LogPowers(int order)
    {
        double rate = Epsilon * Growth.K2;
        return [0, .. Enumerable.Range(1, order).Select(n => n * Math.Log(rate * n))];
    }
}

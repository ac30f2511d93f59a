using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>The classical orthogonal polynomials and Bessel's function, by their recurrences.</summary>
internal static class Polynomials
{
    public static Real LogGamma(Real x) => Number.LogGamma(x).Re;

    public static Taylor Laguerre(int n, Real a, Taylor z)
    {
        (Taylor before, Taylor now) = (0, 1);
        for (int k = 0; k < n; k++)
        {
            (before, now) = (now, ((((2 * k) + 1 + a - z) * now) - ((k + a) * before)) / (k + 1));
        }

        return now;
    }

    /// <summary>ln ∫zᵃ·exp(−z)·L²dz.</summary>
    public static Real LaguerreLogNorm(int n, Real a) => LogGamma(n + a + 1) - LogGamma(n + 1);

    public static Taylor Jacobi(int n, Real a, Real b, Taylor z)
    {
        (Taylor before, Taylor now) = (1, (a - b + ((a + b + 2) * z)) / 2);
        for (int k = 2; k <= n; k++)
        {
            Real s = (2 * k) + a + b;
            Taylor next = ((s - 1) * ((s * (s - 2) * z) + ((a * a) - (b * b))) * now)
                - (2 * (k + a - 1) * (k + b - 1) * s * before);
            (before, now) = (now, next / (2 * k * (k + a + b) * (s - 2)));
        }

        return n == 0 ? 1 : now;
    }

    /// <summary>ln ∫(1 − z)ᵃ(1 + z)ᵇ·P²dz.</summary>
    public static Real JacobiLogNorm(int n, Real a, Real b) =>
        ((a + b + 1) * Real.Log(2.0)) + LogGamma(n + a + 1) + LogGamma(n + b + 1) - LogGamma(n + 1)
        - (n == 0 ? LogGamma(a + b + 2) : Real.Log((2 * n) + a + b + 1) + LogGamma(n + a + b + 1));

    /// <summary>ln ∫(1 − z)ᵃ⁻¹(1 + z)ᵇ·P²dz.</summary>
    public static Real JacobiLogNormWithPole(int n, Real a, Real b) =>
        JacobiLogNorm(n, a, b) + Real.Log(((2 * n) + a + b + 1) / (2 * a));

    /// <summary>
    /// Γ(ν + 1)·Jν(z)/(z/2)^ν for ν and ν + 1, where q = z²/4, by Miller's recurrence from an order with a tame series.
    /// </summary>
    public static (Real This, Real Next) Bessel(Real order, Real q)
    {
        Real Series(Real nu)
        {
            Real sum = 0;
            for (int k = 80; k > 0; k--)
            {
                sum = -(sum + 1) * q / (k * (nu + k));
            }

            return sum + 1;
        }

        int top = (int)(q.High / 3);
        (Real now, Real next) = (Series(order + top), Series(order + top + 1));
        for (int k = top; k > 0; k--)
        {
            (now, next) = (now - (q * next / ((order + k) * (order + k + 1))), now);
        }

        return (now, next);
    }

    /// <summary>z²/4 at the positive zero of Jν with this index. Zeros are more than 2.5 apart.</summary>
    public static Real BesselZero(Real order, int index)
    {
        double z = Math.Max(order.High, 0), sign = 1;
        for (int found = 0; found <= index;)
        {
            z += 0.5;
            if (sign * Bessel(order, z * z / 4).This.High < 0)
            {
                (sign, found) = (-sign, found + 1);
            }
        }

        Real q = (z - 0.25) * (z - 0.25) / 4;
        for (int step = 0; step < 9; step++)
        {
            (Real value, Real next) = Bessel(order, q);
            q += value * (order + 1) / next;
        }

        return q;
    }
}

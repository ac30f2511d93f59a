namespace Wkb.Tests.Hunts;

/// <summary>
/// The shares of a hunt that may say nothing about the estimates. Without them a library that refused every problem,
/// or claimed no digit, would pass.
/// </summary>
/// <param name="Refused">Of the problems, those that are rightly refused.</param>
/// <param name="Void">Of the results of each kind, those with no digit claimed.</param>
/// <param name="Unchecked">Of the problems, those that are solved, but compared with nothing.</param>
internal sealed record Caps(double Refused = 0.02, double Void = 0.02, double Unchecked = 0.02)
{
    /// <summary>Each share that is exceeded, in words.</summary>
    public IEnumerable<string> Exceeded(IReadOnlyList<Attempt> attempts)
    {
        int uncompared = attempts.Count(a => !a.Refused && a.Comparisons.Count == 0);
        List<(string What, int Count, int Total, double Cap)> shares =
        [
            ("problems are refused", attempts.Count(a => a.Refused), attempts.Count, Refused),
            ("problems are unchecked", uncompared, attempts.Count, Unchecked),
            .. attempts.SelectMany(a => a.Comparisons).GroupBy(c => c.Kind)
                .Select(
                    kind => ($"results for {kind.Key} claim no digit", kind.Count(c => c.IsVoid), kind.Count(), Void)),
        ];
        return shares.Where(share => share.Count > Allowed(share.Total, share.Cap))
            .Select(share => $"{share.Count} of {share.Total} {share.What}, above the cap of {share.Cap:P0}.");
    }

    /// <summary>
    /// A short hunt may be two standard deviations and one problem over. It may never be all in vain.
    /// </summary>
    private static double Allowed(int total, double cap) =>
        Math.Min((cap * total) + (2 * Math.Sqrt(cap * total)) + 1, total - 1);
}

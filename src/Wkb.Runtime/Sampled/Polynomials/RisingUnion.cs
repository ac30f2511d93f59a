namespace Wkb.Sampled;

/// <summary>The numbers of two rising lists, rising, each once.</summary>
internal ref struct RisingUnion(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
{
    private ReadOnlySpan<double> _first = first;
    private ReadOnlySpan<double> _second = second;

    public double Current { get; private set; }

    [MethodImpl(AggressiveInlining)]
    public bool MoveNext()
    {
        if (_first.IsEmpty && _second.IsEmpty)
        {
            return false;
        }

        Current = _second.IsEmpty || (!_first.IsEmpty && _first[0] < _second[0]) ? _first[0] : _second[0];
        _first = _first.StartsWith(Current) ? _first[1..] : _first;
        _second = _second.StartsWith(Current) ? _second[1..] : _second;
        return true;
    }
}

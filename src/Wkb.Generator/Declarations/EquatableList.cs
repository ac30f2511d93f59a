using System.Collections;

namespace Wkb.Generator.Declarations;

/// <summary>A list that is equal to another with equal items, so that a record holding it can be cached.</summary>
internal sealed class EquatableList<T>(IEnumerable<T> source) : IReadOnlyList<T>, IEquatable<EquatableList<T>>
{
    private readonly List<T> items = [.. source];

    public int Count => items.Count;

    public T this[int index] => items[index];

    public bool Equals(EquatableList<T>? other) => other is not null && items.SequenceEqual(other.items);

    public override bool Equals(object? obj) => Equals(obj as EquatableList<T>);

    public override int GetHashCode() =>
        items.Aggregate(0, (hash, item) => unchecked((31 * hash) + (item?.GetHashCode() ?? 0)));

    public IEnumerator<T> GetEnumerator() => items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

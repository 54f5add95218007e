using System.Collections;

namespace ZtpAppliance.Documents;

/// <summary>Collects problems, so that a reader goes on after the first and the user sees all of them at once.</summary>
public sealed class ProblemList : IReadOnlyList<Problem>
{
    private readonly List<Problem> _problems = [];

    public int Count => _problems.Count;

    public int ErrorCount { get; private set; }

    public bool HasErrors => ErrorCount > 0;

    public Problem this[int index] => _problems[index];

    public void Error(Place place, string rule, string message, string fix) =>
        Add(new Problem(Severity.Error, place, rule, message, fix));

    public void Warning(Place place, string rule, string message, string fix) =>
        Add(new Problem(Severity.Warning, place, rule, message, fix));

    public void Add(Problem problem)
    {
        _problems.Add(problem);
        ErrorCount += problem.Severity == Severity.Error ? 1 : 0;
    }

    public void AddRange(IEnumerable<Problem> problems)
    {
        foreach (var problem in problems)
        {
            Add(problem);
        }
    }

    public IEnumerator<Problem> GetEnumerator() => _problems.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

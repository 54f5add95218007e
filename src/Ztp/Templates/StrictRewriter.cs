using Fluid.Ast;
using Fluid.Ast.BinaryExpressions;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Lint;

namespace ZtpAppliance.Ztp.Templates;

/// <summary>
/// Liquid forgives everything and keeps no positions. This swaps the nodes of a parsed template for ones that know their
/// place, report what is undefined, keep to the limits and hand each value to the guards.
/// </summary>
internal sealed class StrictRewriter(string source, LineIndex lines, ProblemList problems) : AstRewriter
{
    private static readonly string[] Arithmetic = ["plus", "minus", "times", "divided_by", "modulo", "at_least", "at_most"];

    // A statement notes here how it uses an expression, before that is visited.
    private readonly Dictionary<Expression, Absence> _mayBeAbsent = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Expression, Place> _looped = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<Expression> _tested = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<Expression> _compared = new(ReferenceEqualityComparer.Instance);

    /// <summary>Where the last literal text ended, and so where the tags that are being visited begin.</summary>
    private int _offset;

    public override Expression Visit(Expression expression)
    {
        if (expression is BinaryExpression binary and (EqualBinaryExpression or NotEqualBinaryExpression))
        {
            _compared.UnionWith([binary.Left, binary.Right]);
        }

        var visited = base.Visit(expression);
        return expression switch
        {
            null => visited,
            _ when _compared.Contains(expression) => new AsText(visited),
            _ when _tested.Contains(expression) => new AsCondition(visited),
            _ when _looped.TryGetValue(expression, out var place) => new CheckedValue(visited, Expectation.List, "for", place),
            _ => visited,
        };
    }

    protected override Statement VisitTextSpanStatement(TextSpanStatement textSpanStatement)
    {
        var text = textSpanStatement.Text;
        var stripped = textSpanStatement.StripLeft ? text.Length - text.Span.TrimStart().Length : 0;
        _offset = Math.Min(text.Offset + text.Length, source.Length);
        return new LiteralText(textSpanStatement, lines, text.Offset + stripped, text.Length);
    }

    protected override Statement VisitRawStatement(RawStatement rawStatement) =>
        new LiteralText(rawStatement, lines, rawStatement.Text.Offset, rawStatement.Text.Length);

    protected override Statement VisitOutputStatement(OutputStatement outputStatement)
    {
        var form = outputStatement.Expression switch
        {
            LiteralExpression or FilterExpression { Name: "raw" } => ValueForm.Raw,
            FilterExpression { Name: "json" } => ValueForm.Json,
            _ => ValueForm.Text,
        };
        var place = Find("{{");
        return new ValueOutput(Visit(outputStatement.Expression), form, place);
    }

    protected override Statement VisitIncludeStatement(IncludeStatement includeStatement) => Include(
        Visit(includeStatement.Path), includeStatement.With ?? includeStatement.For, includeStatement.AssignStatements, "include");

    protected override Statement VisitRenderStatement(RenderStatement renderStatement) => Include(
        new LiteralExpression(new Fluid.Values.StringValue(renderStatement.Path)),
        renderStatement.With ?? renderStatement.For,
        renderStatement.AssignStatements,
        "render");

    protected override Statement VisitIfStatement(IfStatement ifStatement)
    {
        Test(ifStatement.Condition);
        return base.VisitIfStatement(ifStatement);
    }

    protected override Statement VisitElseIfStatement(ElseIfStatement elseIfStatement)
    {
        Test(elseIfStatement.Condition);
        return base.VisitElseIfStatement(elseIfStatement);
    }

    protected override Statement VisitUnlessStatement(UnlessStatement unlessStatement)
    {
        Test(unlessStatement.Condition);
        return base.VisitUnlessStatement(unlessStatement);
    }

    protected override Statement VisitCaseStatement(CaseStatement caseStatement)
    {
        Allow(caseStatement.Expression, Absence.IfDeclared);
        _compared.UnionWith([caseStatement.Expression, .. caseStatement.Whens.SelectMany(when => when.Options)]);
        return base.VisitCaseStatement(caseStatement);
    }

    protected override Statement VisitForStatement(ForStatement forStatement)
    {
        _looped[forStatement.Source] = Find("for");
        return base.VisitForStatement(forStatement);
    }

    protected override Expression VisitMemberExpression(MemberExpression memberExpression)
    {
        var root = (memberExpression.Segments[0] as IdentifierSegment)?.Identifier ?? "";
        var name = string.Concat(
            memberExpression.Segments.Select(segment => segment is IdentifierSegment id ? $".{id.Identifier}" : "[...]"));
        MemberSegment[] segments = [.. memberExpression.Segments.Select(
            segment => segment is IndexerSegment indexer ? new IndexerSegment(Visit(indexer.Expression)) : segment)];
        return new VariableUse(new(segments), root, name.TrimStart('.'), _mayBeAbsent.GetValueOrDefault(memberExpression),
            Find(root));
    }

    protected override Expression VisitFilterExpression(FilterExpression filterExpression)
    {
        var (name, place) = (filterExpression.Name, Find(filterExpression.Name));
        if (!Filters.Options.Filters.TryGetValue(name, out _))
        {
            problems.Error(place, "unknown-filter", $"There is no filter {Printable.Quote(name)}.",
                Suggestion.For(name, Filters.Options.Filters.Select(filter => filter.Key), "Remove it."));
        }

        if (name == "default")
        {
            Allow(filterExpression.Input, Absence.Always);
        }

        Expression Operand(Expression operand) =>
            Arithmetic.Contains(name) ? new CheckedValue(Visit(operand), Expectation.Number, name, place) : Visit(operand);
        var arguments = filterExpression.Parameters.Select(
            argument => new FilterArgument(argument.Name, Operand(argument.Expression)));
        var filter = new FilterExpression(Operand(filterExpression.Input), name, [.. arguments]);
        return new CheckedValue(filter, Expectation.Bounded, name, place);
    }

    protected override Expression VisitRangeExpression(RangeExpression rangeExpression)
    {
        var place = Find("..");
        CheckedValue End(Expression end) => new(Visit(end), Expectation.Number, "a range", place);
        return new BoundedRange(End(rangeExpression.From), End(rangeExpression.To), place);
    }

    private IncludeFile Include(Expression path, Expression? withOrFor, IReadOnlyList<AssignStatement> arguments, string tag)
    {
        if (withOrFor is not null)
        {
            problems.Error(Find(tag), "template-syntax", $"{tag} takes no 'with' or 'for' here.",
                $"Pass values by name, as in {{% {tag} 'file', port: p %}}.");
        }

        return new(path, [.. arguments.Select(argument => (argument.Identifier, Visit(argument.Value)))], tag == "render", Find(tag));
    }

    private void Test(Expression condition)
    {
        if (condition is BinaryExpression both and (AndBinaryExpression or OrBinaryExpression))
        {
            Test(both.Left);
            Test(both.Right);
        }
        else
        {
            _tested.Add(condition);
            Allow(condition, Absence.IfDeclared);
        }
    }

    private void Allow(Expression expression, Absence absence)
    {
        _mayBeAbsent[expression] = absence;
        if (expression is BinaryExpression binary)
        {
            Allow(binary.Left, absence);
            Allow(binary.Right, absence);
        }
    }

    private Place Find(string word) =>
        lines.PlaceOf(source.IndexOf(word, _offset, StringComparison.Ordinal) is >= 0 and var at ? at : _offset);
}

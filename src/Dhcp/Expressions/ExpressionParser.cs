using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Expressions;

/// <summary>
/// Compiles Kea's classification language. From the tightest: <c>+</c>, <c>==</c>, <c>not</c>, <c>and</c>, <c>or</c>.
/// </summary>
internal sealed class ExpressionParser
{
    /// <summary>
    /// How deep brackets, calls and <c>not</c> may nest. A chain of <c>and</c>, <c>or</c> or <c>+</c> may be any length.
    /// </summary>
    public const int MaxDepth = 64;

    private readonly string _text;
    private readonly Tokens _tokens;
    private readonly PacketPathParser _paths;
    private readonly Func<string, ClientClass> _findClass;
    private int _depth;

    /// <param name="findClass">Gives the class that a test names, or throws <see cref="ExpressionException"/>.</param>
    public ExpressionParser(string text, OptionCatalog definitions, Func<string, ClientClass> findClass)
    {
        (_text, _tokens, _findClass) = (text, new(text), findClass);
        _paths = new(_tokens, definitions);
    }

    /// <summary>The expression takes <c>.text</c> of an option that is not text, which is seldom what was meant.</summary>
    public bool UsesDump => _paths.UsesDump;

    public Expression ParseTest() => Finish(Test());

    public Expression ParseValue() => Finish(Operand());

    private static Condition AsTest(Term term) => term as Condition
        ?? throw new ExpressionException("it has a value where a test should be", "Compare the value with '==', or use '.exists'.");

    private static Value AsValue(Term term) => term as Value
        ?? throw new ExpressionException(
            "it has a test where a value should be", "Use ifelse(test, 'yes', 'no') to make a value of it.");

    private Expression Finish(Term root) => _tokens.Peek.Length == 0 ? new(_text, root) : throw _tokens.Unexpected("the end");

    private Condition Test()
    {
        var term = Or();
        return term is Condition || _tokens.Peek is "" or ")" or "," ? AsTest(term) : throw _tokens.Unexpected("'=='");
    }

    private Value Operand() => AsValue(Or());

    private Term Or() => Joined(And, ["or", "sor"], parts => new Chain([.. parts.Select(AsTest)], decidedBy: true));

    private Term And() => Joined(Negation, ["and", "sand"], parts => new Chain([.. parts.Select(AsTest)], decidedBy: false));

    private Term Sum() => Joined(Primary, ["+"], parts => new Concatenation([.. parts.Select(AsValue)]));

    private Term Joined(Func<Term> part, string[] signs, Func<List<Term>, Term> join)
    {
        List<Term> parts = [part()];
        while (Array.Exists(signs, _tokens.TryTake))
        {
            parts.Add(part());
        }

        return parts.Count == 1 ? parts[0] : join(parts);
    }

    private Term Negation()
    {
        if (++_depth > MaxDepth)
        {
            throw new ExpressionException($"it is nested more than {MaxDepth} deep", "Split it into classes joined by member().");
        }

        var term = _tokens.TryTake("not") ? new Not(AsTest(Negation())) : Comparison();
        _depth--;
        return term;
    }

    private Term Comparison()
    {
        var left = Sum();
        return _tokens.TryTake("==") ? new Equal(AsValue(left), AsValue(Sum())) : left;
    }

    private Term Primary()
    {
        switch (_tokens.Peek)
        {
            case "(":
                return Bracketed(Or);
            case "known" or "unknown":
                var known = new Member(_findClass("KNOWN"));
                return _tokens.Take() == "known" ? known : new Not(known);
            case var name when Function(name) is { } arguments:
                _tokens.Take();
                return Bracketed(arguments);
            default:
                return _paths.TryParse() ?? new Constant(Literal());
        }
    }

    private Term Bracketed(Func<Term> inside)
    {
        _tokens.Expect("(");
        var term = inside();
        _tokens.Expect(")");
        return term;
    }

    private Func<Term>? Function(string name) => name switch
    {
        "member" => () => new Member(_findClass(_tokens.Quoted())),
        "match" => Match,
        "substring" => () => new Substring(Then(Operand()), Then(Integer()), _tokens.TryTake("all") ? int.MaxValue : Integer()),
        "split" => () => new Split(Then(Operand()), Then(Operand()), Integer()),
        "concat" => () => new Concatenation([Then(Operand()), Operand()]),
        "ifelse" or "sifelse" => () => new IfElse(Then(Test()), Then(Operand()), Operand()),
        "hexstring" => () => new HexString(Then(Operand()), Operand()),
        "lcase" or "ucase" => () => new ChangeCase(Operand(), upper: name == "ucase"),
        "addrtotext" => () => new AddressText(Operand()),
        "int8totext" or "uint8totext" => () => new IntegerText(Operand(), 1, signed: name[0] == 'i'),
        "int16totext" or "uint16totext" => () => new IntegerText(Operand(), 2, signed: name[0] == 'i'),
        "int32totext" or "uint32totext" => () => new IntegerText(Operand(), 4, signed: name[0] == 'i'),
        _ => null,
    };

    private Matches Match()
    {
        var pattern = Then(_tokens.Quoted());
        return new(
            LinearRegex.Compile(pattern, whole: true)
                ?? throw new ExpressionException($"the pattern {Printable.Quote(pattern)} cannot be used", LinearRegex.Advice),
            Operand());
    }

    /// <summary>An argument that a comma must follow.</summary>
    private T Then<T>(T argument)
    {
        _tokens.Expect(",");
        return argument;
    }

    private int Integer() => (int)_tokens.Integer(-int.MaxValue, int.MaxValue);

    private byte[] Literal()
    {
        switch (_tokens.Peek)
        {
            case ['\'', .., '\'']:
                return Encoding.UTF8.GetBytes(_tokens.Quoted());
            case ['0', 'x' or 'X', ..]:
                return HexText.Parse(_tokens.Take())!;
            case var text when Address.TryParse(text) is { } address:
                _tokens.Take();
                return address.ToBytes();
            case [>= '0' and <= '9', ..] or ['-', _, ..]:
                return new Scratch().Number(_tokens.Integer(int.MinValue, uint.MaxValue)).ToArray();
            default:
                throw _tokens.Unexpected("a value or a test");
        }
    }
}

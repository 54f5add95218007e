using System.CommandLine;

namespace ZtpAppliance.Appliance.Shell;

/// <summary>ztp(1), written from the command tree.</summary>
internal static class ManPage
{
    public static string Of(Command root) => $"""
        .TH ZTP 1 "" "ztp {typeof(ManPage).Assembly.GetName().Version!.ToString(3)}"
        .nh
        .ad l
        .SH NAME
        ztp \- zero-touch provisioning for NVIDIA NVOS switches
        .SH SYNOPSIS
        \fBztp\fR \fICOMMAND\fR [\fIOPTIONS\fR]
        .SH DESCRIPTION
        {Text(root.Description)}
        .SH OPTIONS
        {string.Join('\n', Entries(root))}
        .SH COMMANDS
        {string.Join('\n', Sections(root, "ztp"))}
        .SH ENVIRONMENT
        .TP
        .B ZTP_SITE
        The site folder, where \fB\-\-site\fR is not given.
        .SH FILES
        .TP
        .I /srv/ztp
        The default site: ztp.yaml, profiles/, images/ and state/.
        .SH EXIT STATUS
        0 on success, warnings included; 1 on a failure or when errors were found; 2 on wrong usage.
        .SH SEE ALSO
        The manual is in share/doc/ztp, under the prefix where ztp is installed.

        """;

    private static IEnumerable<string> Sections(Command parent, string path) => CommandTree.Visible(parent).SelectMany(command =>
        (IEnumerable<string>)
        [
            $".SS {Text(string.Join(' ', [path, command.Name, .. command.Arguments.Select(Placeholder)]))}",
            Text(command.Description),
            .. Entries(command),
            .. Sections(command, $"{path} {command.Name}"),
        ]);

    private static IEnumerable<string> Entries(Command command) =>
    [
        .. command.Arguments.Select(argument => $".TP\n\\fI{Text(Placeholder(argument))}\\fR\n{Text(argument.Description)}"),
        .. command.Options.Where(option => !option.Hidden).Select(option =>
            $".TP\n\\fB{Text(option.Name)}\\fR{Value(option)}\n{Text(option.Description)}{Default(option)}"),
    ];

    private static string Placeholder(Argument argument) => argument.Arity.MinimumNumberOfValues == 0
        ? $"[{argument.Name.ToUpperInvariant()}]"
        : argument.Name.ToUpperInvariant();

    private static string Value(Option option) => option.Arity.MinimumNumberOfValues == 0
        ? ""
        : $" \\fI{Text(option.HelpName ?? option.Name.TrimStart('-').ToUpperInvariant())}\\fR";

    private static string Default(Option option) =>
        option.Arity.MinimumNumberOfValues > 0 && option.HasDefaultValue ? $"\n{Text($"Default: {option.GetDefaultValue()}.")}" : "";

    // The leading zero-width character keeps a dot or a quote at the start of a line from being read as a request.
    private static string Text(string? text) => "\\&" + text?.Replace("\\", "\\e").Replace("-", "\\-").Replace("\n", "\n.br\n\\&");
}

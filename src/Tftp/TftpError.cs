namespace ZtpAppliance.Tftp;

/// <summary>The codes of an ERROR packet that a read can meet (RFC 1350 appendix; 8 is from RFC 2347).</summary>
public enum TftpError
{
    Undefined = 0,
    FileNotFound = 1,
    AccessViolation = 2,
    IllegalOperation = 4,
    OptionsRefused = 8,
}

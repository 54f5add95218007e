namespace ZtpAppliance.Admin;

/// <summary>Where the admin listener keeps its files in a site.</summary>
public static class StateFiles
{
    public static string ControlSocket(string site) => Path.Combine(site, "state", "control.sock");

    public static string AdminToken(string site) => Path.Combine(site, "state", "admin.token");

    public static string ReadOnlyToken(string site) => Path.Combine(site, "state", "read-only.token");
}

using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Simulator;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Appliance.Simulation;

/// <summary>The demo's temporary site, and the rack that it is written for.</summary>
internal sealed class DemoSite : IDisposable
{
    public const string Stranger = "MT2400X00007";

    private const string Version = "25.02.2579";
    private const int ImageLength = 16 * 1024 * 1024;

    /// <summary>Each switch, and the state in which the appliance should end up showing it.</summary>
    public static readonly IReadOnlyList<(SwitchSpec Spec, SwitchState Expected)> Rack =
    [
        (new("MT2400X00001") { Ports = 2 }, SwitchState.Provisioned),
        (new("MT2400X00002") { Version = Version }, SwitchState.Provisioned),
        (new("MT2400X00003"), SwitchState.Provisioned),
        (new("MT2400X00004") { Faults = new() { BrokenImageDownloads = 1 } }, SwitchState.Provisioned),
        (new("MT2400X00005") { Product = "QM3400" }, SwitchState.Provisioned),
        (new("MT2400X00006") { Faults = new() { FailSection = "commands-list" } }, SwitchState.Failed),
        (new(Stranger), SwitchState.Waiting),
    ];

    public DemoSite()
    {
        Write("ztp.yaml", """
            answer: switches
            settle: 200ms
            dhcp4:
              subnet4:
                - subnet: 127.0.0.0/24
                  pools: [{pool: 127.0.0.100-127.0.0.200}]
            http: {address: 127.0.0.1, port: 0}
            tftp: {address: 127.0.0.1, port: 0}
            syslog: {address: 127.0.0.1, port: 0}
            admin: {listen: "127.0.0.1:0"}
            """);
        Write("profiles/default/profile.yaml", $"image: {Version}");
        Write("profiles/default/startup.yaml.liquid", """
            - set:
                system:
                  hostname: {{ hostname }}
                  message:
                    pre-login: {{ product }} {{ serial }}
            """);
        Write("profiles/groups/leaf/commands.txt", "nv set system log rotation frequency weekly\nnv config apply -y");
        Write("profiles/groups/leaf/profile.yaml", "sections:\n  commands-list: {restart-ztp-on-failure: false}");
        Write("profiles/inventory.csv", """
            serial,hostname,group,rack
            MT2400X00001,spine-01,,A07
            MT2400X00002,spine-02,,A07
            MT2400X00003,leaf-01,leaf,A07
            MT2400X00004,leaf-02,leaf,A07
            MT2400X00005,leaf-03,leaf,A08
            MT2400X00006,leaf-04,leaf,A08
            """);
        Write($"images/nvos-amd64-{Version}.bin", "#!/bin/sh\n# Not a real image.".PadRight(ImageLength));
    }

    public SiteFolder Folder { get; } = new(Directory.CreateTempSubdirectory("ztp-demo-").FullName);

    public void Dispose() => Directory.Delete(Folder.Root, recursive: true);

    private void Write(string name, string text)
    {
        var path = Folder.Resolve(name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text + '\n');
    }
}

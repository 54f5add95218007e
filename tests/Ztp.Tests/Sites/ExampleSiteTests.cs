using ZtpAppliance.Lab;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Plans;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Tests.Sites;

public sealed class ExampleSiteTests
{
    [Fact]
    public void The_example_site_has_no_problem_and_configures_its_switches()
    {
        var site = Site.Load(Checkout.Root, new());

        Assert.Empty(SiteCheck.Run(site).Findings);
        Assert.Equal(5, site.Profiles.Count);
        Assert.Equal(
            """
            - set:
                system:
                  hostname: leaf-01
                  message:
                    pre-login: leaf-01 in rack A07 (Quantum-X800)
                  log:
                    rotation:
                      size: 30.0
                  ntp:
                    server:
                      198.51.100.2: {}
                      198.51.100.3: {}
                interface:
                  eth0:
                    ip:
                      address:
                        198.51.100.11/24: {}
                      gateway:
                        198.51.100.1: {}

            """,
            Planner.Plan(site, TestSite.Facts("MT2412X00101")).Text());
    }
}

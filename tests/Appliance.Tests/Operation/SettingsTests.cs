using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Operation;

public sealed class SettingsTests : IDisposable
{
    private readonly TempFolder _site = new();

    private SettingsSource Source => new(new(_site.Path));

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData("", false)]
    [InlineData("dhcp4: off", false)]
    [InlineData("{dhcp4: off, dhcp6: {valid-lifetime: 7200}}", true)]
    public void The_source_is_checked_by_default_only_where_DHCP_runs(string settings, bool isChecked)
    {
        _site.Write("ztp.yaml", settings);

        Assert.Equal(isChecked, Source.LoadOrFail().Serving.CheckSource);
    }

    [Fact]
    public void A_file_that_becomes_a_link_to_itself_is_refused_and_the_old_settings_stay()
    {
        var path = _site.Write("ztp.yaml", "answer: switches");
        var settings = new LiveSettings(Source);
        File.Delete(path);
        File.CreateSymbolicLink(path, path);

        Assert.False(settings.HasChanged());
        Assert.True(settings.HasChanged());
        Assert.False(settings.Reload(_ => Assert.Fail("Nothing may be applied.")));
        Assert.True(settings.Current.SwitchesOnly);
    }
}

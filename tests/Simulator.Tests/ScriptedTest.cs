namespace ZtpAppliance.Simulator.Tests;

public abstract class ScriptedTest : IAsyncLifetime
{
    protected const string Image = "'01-image': {'install': {'url': 'URL/nvos-amd64-25.02.2579.bin'}}";
    protected const string Startup = "'02-startup-file': {'url': 'URL/startup.yaml', 'save-config': true}";

    private protected ScriptedServer Server { get; } = new();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await Server.DisposeAsync();
}

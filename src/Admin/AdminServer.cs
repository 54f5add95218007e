using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using ZtpAppliance.Admin.Access;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Hosting;
using ZtpAppliance.Admin.Kea.Channels;
using ZtpAppliance.Admin.Kea.Commands;
using ZtpAppliance.Admin.Kea.Operations;
using ZtpAppliance.Admin.Overview;
using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Admin.Webhooks;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Admin;

/// <summary>The operator's side of the appliance: a web host of its own, on the admin port and on the control socket.</summary>
public sealed partial class AdminServer : IAsyncDisposable
{
    private static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(2);

    private readonly WebApplication _app;
    private readonly Listeners _listeners;

    private AdminServer(WebApplication app, Listeners listeners) => (_app, _listeners) = (app, listeners);

    /// <summary>Where a browser on this machine finds the dashboard.</summary>
    public Uri Url => _listeners.Url;

    /// <exception cref="ListenException">The port, the control socket or a token file cannot be had.</exception>
    public static async Task<AdminServer> Start(AdminOptions options, AdminContext context, ILoggerFactory logs)
    {
        var tokens = Tokens.Load(context.SiteFolder, options.ReadOnlyToken);
        var tokenFile = StateFiles.AdminToken(context.SiteFolder);
        var listeners = new Listeners(options, context.SiteFolder);
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(listeners.Configure)
            .UseSockets(sockets => sockets.CreateBoundListenSocket = listeners.Bind);
        builder.Services
            .AddSingleton(logs)
            .AddSingleton<IHostLifetime, OwnedLifetime>()
            .AddSingleton(context)
            .AddSingleton(context.Time)
            .AddSingleton(options)
            .AddSingleton(tokens)
            .AddSingleton(listeners)
            .AddSingleton(new FleetView(context.Switches, () => context.Site.Current, context.Time))
            .AddSingleton<Sessions>()
            .AddSingleton<HostNames>()
            .AddSingleton<AccessGate>()
            .AddSingleton<ErrorReplies>()
            .AddSingleton<SwitchChanges>()
            .AddSingleton<ProfileChanges>()
            .AddSingleton<SiteChecks>()
            .AddSingleton<Overviews>()
            .AddSingleton<EventStreams>()
            .AddSingleton<WebhookDispatcher>()
            .AddSingleton<DhcpOperations>()
            .AddSingleton<KeaCommands>()
            .AddHostedService<ControlSockets>()
            .AddRoutingCore()
            .Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true)
            .ConfigureHttpJsonOptions(json => AdminJson.Install(json.SerializerOptions))
            .AddOpenApi(ApiDescription.Configure);
        var server = new AdminServer(builder.Build(), listeners);
        try
        {
            server.Reconfigure(options.Hosts, options.Webhooks);
            AdminRoutes.Map(server._app);
            await server._app.StartAsync();
            server.PrepareRoutesFor(context.Switches);
            var log = logs.CreateLogger<AdminServer>();
            LogListening(log, server.Url, tokenFile);
            if (options.Exposure is { } warning)
            {
                LogExposed(log, warning);
            }

            return server;
        }
        catch
        {
            await server._app.DisposeAsync();
            listeners.Dispose();
            throw;
        }
    }

    /// <summary>Applies what can change without a restart.</summary>
    public void Reconfigure(IReadOnlyList<string> hosts, IReadOnlyList<Webhook> webhooks)
    {
        _app.Services.GetRequiredService<HostNames>().Allow(hosts);
        _app.Services.GetRequiredService<WebhookDispatcher>().Configure(webhooks);
    }

    /// <summary>A link that signs one browser in to the dashboard, once.</summary>
    public Uri SignInLink() =>
        _app.Services.GetRequiredService<Sessions>().Invite(new(Environment.UserName, IsAdmin: true), Url).Url;

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync(StopLimit);
        await _app.DisposeAsync();
        _listeners.Dispose();
    }

    /// <summary>
    /// Routes are built by the first request, which is spared most of that work if it has been done once. That takes a few
    /// megabytes, so it waits until there is a switch to ask about.
    /// </summary>
    private void PrepareRoutesFor(SwitchTable switches)
    {
        switches.StateChanged += Prepare;
        if (switches.All.Any())
        {
            Prepare(null);
        }

        void Prepare(StateChange? change)
        {
            switches.StateChanged -= Prepare;
            _ = Task.Run(() => ((IEndpointRouteBuilder)_app).DataSources.Sum(source => source.Endpoints.Count));
        }
    }

    [LoggerMessage(LogLevel.Information, "The dashboard is at {Url}; sign in with 'ztp dashboard' or the token in {TokenFile}")]
    private static partial void LogListening(ILogger log, Uri url, string tokenFile);

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogExposed(ILogger log, string warning);

    /// <summary>The program decides when this stops; the default lifetime would take signals for itself.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using ZtpAppliance.Admin.Access;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Dashboard;
using ZtpAppliance.Admin.Kea.Channels;
using ZtpAppliance.Admin.Kea.Routes;
using ZtpAppliance.Admin.Leases;
using ZtpAppliance.Admin.Monitoring;
using ZtpAppliance.Admin.Overview;
using ZtpAppliance.Admin.Switches;

namespace ZtpAppliance.Admin.Hosting;

/// <summary>The way of a request. Routing comes after the gate, so no route can forget to ask for a token.</summary>
internal static class AdminRoutes
{
    public static void Map(WebApplication root)
    {
        root.Use(root.Services.GetRequiredService<ErrorReplies>().Wrap);
        root.Use(new HealthProbe(root.Services.GetRequiredService<AdminContext>()).Answer);
        root.Use(root.Services.GetRequiredService<AccessGate>().Admit);
        root.UseRouting();
        root.Use(ReadOnlyAccess.Enforce);

        var api = root.MapGroup("/api/v1").ProducesProblem(StatusCodes.Status400BadRequest);
        SwitchRoutes.Map(api);
        HistoryRoutes.Map(api);
        PlanRoutes.Map(api);
        LeaseRoutes.Map(api);
        LeaseChangeRoutes.Map(api);
        ConfigurationRoutes.Map(api);
        SiteRoutes.Map(api);
        SessionRoutes.Map(api);
        root.MapOpenApi("/api/{documentName}/openapi.json").Readable();
        CommandRoute.Map(root);
        MetricsRoute.Map(root);
        DashboardFiles.Map(root);
    }
}

using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Mvc;
using ZtpAppliance.Admin.Access;
using ZtpAppliance.Admin.Leases;
using ZtpAppliance.Admin.Overview;
using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Admin.Webhooks;

namespace ZtpAppliance.Admin.Api;

/// <summary>
/// The API's types, for the server and for the commands. Generated, since reflection would slow every command's start.
/// </summary>
[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(ProblemDetails))]
[JsonSerializable(typeof(Caller))]
[JsonSerializable(typeof(SignInLink))]
[JsonSerializable(typeof(Page<SwitchView>))]
[JsonSerializable(typeof(Page<EntryView>))]
[JsonSerializable(typeof(Page<LeaseView>))]
[JsonSerializable(typeof(Page<ProblemView>))]
[JsonSerializable(typeof(Page<PoolView>))]
[JsonSerializable(typeof(RunView[]))]
[JsonSerializable(typeof(PlanView))]
[JsonSerializable(typeof(FileDifference[]))]
[JsonSerializable(typeof(Adoption))]
[JsonSerializable(typeof(Replacement))]
[JsonSerializable(typeof(ChangeResult))]
[JsonSerializable(typeof(UnansweredView[]))]
[JsonSerializable(typeof(ImageView[]))]
[JsonSerializable(typeof(NodeView[]))]
[JsonSerializable(typeof(OverviewView))]
[JsonSerializable(typeof(FleetEvent))]
[JsonSerializable(typeof(WebhookEvent))]
public sealed partial class AdminJson : JsonSerializerContext
{
    internal static void Install(JsonSerializerOptions options)
    {
        options.TypeInfoResolverChain.Insert(0, Default);
        options.NumberHandling = JsonNumberHandling.Strict;
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
    }
}

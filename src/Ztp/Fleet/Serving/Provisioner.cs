using System.Text.Json;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Plans;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>Answers every request for a file. HTTP and TFTP both call this, so they cannot differ.</summary>
public sealed class Provisioner(
    Func<Site> site,
    Func<ServingRules> rules,
    SwitchTable table,
    Downloads downloads,
    ILeaseDirectory leases,
    BootTokens tokens,
    TimeProvider time)
{
    private readonly Gatekeeper _gate = new(table, leases, tokens);
    private readonly RunStarter _starter = new(table, time);

    /// <summary>Whether <c>allow-from</c> lets this address call at all.</summary>
    public bool Allows(System.Net.IPAddress caller) => rules().Allows(caller);

    public async ValueTask<FileAnswer> Open(FileRequest request)
    {
        try
        {
            return Route.Parse(request.Path) switch
            {
                _ when !Allows(request.Caller) => Refusal.NotAllowed,
                null => Refusal.NoSuchFile,
                Route.Image route => await OpenImage(request, route),
                Route.RunFile route =>
                    await OpenRun(route.Token) is { } record ? OpenRunFile(request, record, route.Name) : Refusal.NoSuchFile,
                Route.RunImage route =>
                    await OpenRun(route.Token) is { } record ? OpenRunImage(request, record, route.Name) : Refusal.NoSuchFile,
                var route => await OpenSwitchFile(request, route, site(), rules()),
            };
        }
        catch (FleetStoreException)
        {
            return Refusal.StoreAway;
        }
    }

    private async ValueTask<SwitchRecord?> OpenRun(string token) =>
        await table.FindByRun(token) is { Run: { } run } record && run.IsOpen(time.GetUtcNow()) ? record : null;

    private FileAnswer OpenRunFile(FileRequest request, SwitchRecord record, string name) =>
        record.Run!.FindFile(name) is { } file && table.Content(file) is { } content
            ? downloads.Follow(new(file.Name, content, file.Sha256), request, record.Id, record.Run)
            : Refusal.NoSuchFile;

    private FileAnswer OpenRunImage(FileRequest request, SwitchRecord record, string name)
    {
        if (record.Run is not { Image: { } wanted } run || !wanted.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        {
            return Refusal.NoSuchFile;
        }

        // The very file was ready when the run began, so it need not settle or be verified again after our restart.
        if (site().FindImage(name) is { State: not ImageState.Broken } image && wanted.Is(image, table.IsShared)
            && image.OpenUnchanged() is { } open)
        {
            return downloads.Follow(new(image, open), request, record.Id, run);
        }

        table.Change(
            record.Id,
            edit => edit.Note(EntryKind.Refusal, $"no image: {wanted.Name} has been changed or removed since the run began", run));
        return Refusal.NoSuchFile;
    }

    private async ValueTask<FileAnswer> OpenImage(FileRequest request, Route.Image route)
    {
        var claim = await _gate.Identify(request, route, site(), rules());
        var record = claim is { IsAllowed: true } ? table.Find(claim.Id) : null;
        var run = record?.Run is { } latest && latest.IsOpen(time.GetUtcNow()) ? latest : null;
        return site().FindImage(route.Name) is { } image && image.Open() is { } open
            ? downloads.Follow(new(image, open), request, record?.Id, run)
            : Refusal.NoSuchFile;
    }

    private async ValueTask<FileAnswer> OpenSwitchFile(FileRequest request, Route route, Site site, ServingRules rules)
    {
        if (await _gate.Identify(request, route, site, rules) is not { } claim)
        {
            return Refusal.NoSuchFile;
        }

        var isDocument = route.Name.Equals(Delivery.DocumentName, StringComparison.OrdinalIgnoreCase);
        if (!claim.IsAllowed)
        {
            return Forbid(request, route, claim, site, isDocument);
        }

        // Under /SERIAL/, the headers of some other switch say nothing of this one.
        var headers = request.Headers is { } sent && (sent.Serial ?? claim.Serial) == claim.Serial ? sent : null;
        var record = Learn(claim, headers, request, route, keep: isDocument && !request.IsPreview);
        if (!isDocument && record.Run is { } run && run.Fixes(route.Name, time.GetUtcNow()))
        {
            return OpenRunFile(request, record, route.Name);
        }

        // Only this request's own header may leave the image out: the switch may have been downgraded since the last.
        var server = rules.UrlFor(request.Local);
        var plan = Planner.Plan(site, record.Facts(site, server) with { NvosVersion = headers?.Version });
        var obstacle = _starter.HoldOn(record, plan.Profile) ?? (plan.Hold is { } hold ? ObstacleOf(hold) : null);
        if (obstacle is not null)
        {
            if (isDocument && !request.IsPreview)
            {
                table.Change(claim.Id, edit => RunStarter.Refuse(edit, obstacle));
            }

            return isDocument ? Refusal.NotYet : Refusal.NoSuchFile;
        }

        if (isDocument)
        {
            if (!request.IsPreview && (record.Product ?? plan.Profile?.Product) is null && site.Products.Any())
            {
                table.Change(claim.Id, edit =>
                {
                    edit.Passing = true;
                    edit.Note(EntryKind.Version, "it has told no product, so no product layer counts; set 'product' in its profile");
                });
            }

            return await OpenDocument(request, claim.Id, RunDraft.Of(plan.Delivery!, server, headers?.Version), rules);
        }

        return plan.Delivery!.Files.GetValueOrDefault(route.Name) is { } file
            ? downloads.Follow(new(file.Name, file.Content, file.Sha256), request, claim.Id)
            : Refusal.NoSuchFile;
    }

    private async ValueTask<FileAnswer> OpenDocument(FileRequest request, string id, RunDraft draft, ServingRules rules)
    {
        var document = draft.Run.Files[0];
        if (request.IsPreview)
        {
            return new Download(document.Name, draft.Content[document.Sha256], document.Sha256);
        }

        // The run must be durable before the switch has its URLs, and another node may turn out to have been first.
        _starter.Start(id, draft, rules.MaxImageDownloads);
        await table.Save(id);
        return table.Find(id) switch
        {
            { Obstacle: null, Run: { } run } when run.Token == draft.Run.Token =>
                downloads.Follow(new(document.Name, draft.Content[document.Sha256], document.Sha256), request, id, run),
            { Obstacle: null, Run: not null } record => OpenRunFile(request, record, document.Name),
            _ => Refusal.NotYet,
        };
    }

    /// <summary>The switch's record with what this request tells of it.</summary>
    /// <param name="keep">Store it. Only asking for the document makes a switch appear.</param>
    private SwitchRecord Learn(Claim claim, SwitchHeaders? headers, FileRequest request, Route route, bool keep)
    {
        var nameless = claim.PortId is null ? null : keep ? table.MovePort(claim.PortId, claim.Id) : table.FindByPort(claim.PortId);
        if (keep)
        {
            return table.Change(claim.Id, Apply)!;
        }

        var preview = new SwitchEdit(table.Find(claim.Id) ?? new() { Id = claim.Id }, time.GetUtcNow());
        Apply(preview);
        return preview.Record;

        void Apply(SwitchEdit edit)
        {
            edit.Seen(claim.Serial, headers?.Product);
            edit.Passing = true;
            edit.Record = edit.Record with
            {
                Asked = edit.Now,
                ReplacedBy = null,
                Version = headers?.Version ?? edit.Record.Version,
                BaseMac = headers?.BaseMac?.ToString() ?? edit.Record.BaseMac,
            };
            if (claim.PortId is not { } portId)
            {
                return;
            }

            var port = edit.Record.FindPort(portId) ?? nameless?.FindPort(portId) ?? new(portId);
            if (nameless is not null)
            {
                edit.Note(
                    EntryKind.Dhcp,
                    $"{portId}, which leased {string.Join(" and ", nameless.Addresses().DefaultIfEmpty("nothing"))} "
                    + "with no serial, is this switch");
            }

            edit.Record = edit.Record.With(route is Route.ByToken ? port with { CalledFrom = request.Caller.ToString() } : port);
        }
    }

    private Refusal Forbid(FileRequest request, Route route, Claim claim, Site site, bool isDocument)
    {
        var exists = table.Find(claim.Id) is not null || site.Find(claim.Serial, null, default) is not null;
        if (exists && isDocument && !request.IsPreview)
        {
            var obstacle = new Obstacle(
                Causes.WrongSource,
                $"Its document was asked for from {request.Caller}, which we did not lease to it.",
                "If another DHCP server or a NAT gives it that address, set 'source-check: off' in ztp.yaml.");
            table.Change(claim.Id, edit =>
            {
                // The caller may be anyone, so it cannot change the state of a switch that has got further.
                edit.Note(EntryKind.Refusal, $"no document: {obstacle.Reason}");
                edit.Record = edit.Record is { Run: null, Obstacle: null }
                    ? edit.Record with { Serial = claim.Serial, Obstacle = obstacle }
                    : edit.Record;
            });
        }

        // Any two-part path looks like /SERIAL/FILE, and one that names no switch is simply not there.
        return exists || route is not Route.BySerial ? Refusal.NotLeased : Refusal.NoSuchFile;
    }

    private static Obstacle ObstacleOf(Hold hold) =>
        new(JsonNamingPolicy.KebabCaseLower.ConvertName(hold.Kind.ToString()), hold.Reason, hold.NextStep);
}

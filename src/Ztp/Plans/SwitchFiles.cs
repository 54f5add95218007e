using System.Net.Sockets;
using System.Text;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Templates;

namespace ZtpAppliance.Ztp.Plans;

/// <summary>A file of one switch in its final bytes, with what the checks need to know of where it came from.</summary>
/// <param name="Origin">For a template, the way from a place in its output to the place that wrote it.</param>
internal sealed record SwitchFile(PlannedFile Planned, SourceFile Source, Func<Place, Place>? Origin)
{
    /// <summary>A template that could not be filled. Its content is empty.</summary>
    public bool HasFailed => Source.IsTemplate && Origin is null;

    public FileFindings CheckAs(string role) => HasFailed ? FileFindings.None
        : !Source.IsTemplate && role == Source.Name ? Source.Findings
        : FileFindings.Of(role, Planned.Content.Span, Source.Path, Origin);
}

/// <summary>Picks the strongest file of each name from a switch's layers, and fills those that are templates.</summary>
internal sealed class SwitchFiles(ProfileTree tree, SwitchFacts facts, Profile? profile, LayerStack stack)
{
    private TemplateInputs? _inputs;

    /// <summary>Something that a template includes, and that is being changed.</summary>
    public Layer? Settling => _inputs?.Settling;

    public Dictionary<string, SwitchFile> Collect(ProblemList problems)
    {
        var files = new Dictionary<string, SwitchFile>(FileNames.Comparer);
        foreach (var candidates in stack.Files())
        {
            var source = candidates.Last();
            if (source.IsTemplate && !FileNames.IsSpecial(source.Name) && tree.IncludedNames.Contains(source.Name))
            {
                continue;
            }

            var rendered = source.IsTemplate ? Rendering.Render(source, _inputs ??= MakeInputs(), problems) : null;
            var content = source.IsTemplate ? Encoding.UTF8.GetBytes(rendered?.Text ?? "") : source.Content;
            Place[] hidden = [.. candidates.Reverse().Skip(1).Select(file => file.Place)];
            files[source.Name] = new(new(source.Name, content, source.Place, hidden), source, rendered?.Origin);
        }

        return files;
    }

    private TemplateInputs MakeInputs()
    {
        var inputs = new TemplateInputs(tree);
        var columns = tree.Inventories.SelectMany(part => part.Table?.Columns ?? []);
        foreach (var name in columns.Select(column => column.Variable).OfType<string>())
        {
            inputs.Declare(name);
        }

        var addresses = profile?.Own.Addresses?.Value.OrderBy(address => address.AddressFamily).ToList() ?? [];
        inputs.Set("group", tree.Shared.GroupOf(profile, facts.Product)?.Value);
        inputs.Set("mac", profile?.Mac?.ToString());
        inputs.Set("address6", addresses.Find(address => address.AddressFamily == AddressFamily.InterNetworkV6)?.ToString());
        inputs.Set("leased_address", facts.Address?.ToString());
        foreach (var variable in stack.Vars?.Entries ?? [])
        {
            inputs.Set(variable.Key, variable.Value);
        }

        inputs.Set("serial", facts.Serial);
        inputs.Set("product", facts.Product);
        inputs.Set("hostname", profile?.Own.Hostname?.Value);

        // Never the leased address: a blank cell would make a static address of one that the pool gives to others later.
        inputs.Set("address", addresses.FirstOrDefault()?.ToString());
        inputs.Set("server", facts.Server);
        return inputs;
    }
}

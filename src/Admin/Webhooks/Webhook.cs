using System.Security.Cryptography;
using System.Text;
using ZtpAppliance.Admin.Switches;

namespace ZtpAppliance.Admin.Webhooks;

/// <summary>A receiver of state changes.</summary>
/// <param name="Key">Signs what it is sent.</param>
/// <param name="States">The names of the states that it wants to hear of; none means all.</param>
public sealed record Webhook(Uri Url, ReadOnlyMemory<byte> Key, IReadOnlyList<string> States)
{
    /// <summary>Its name in logs and warnings. The rest of a URL is often a secret.</summary>
    internal string Name => Url.Authority;

    /// <summary>The header <c>webhook-signature</c>, as the Standard Webhooks specification has it.</summary>
    internal string Sign(string id, string timestamp, byte[] body) =>
        $"v1,{Convert.ToBase64String(HMACSHA256.HashData(Key.Span, [.. Encoding.ASCII.GetBytes($"{id}.{timestamp}."), .. body]))}";
}

/// <summary>The body of a webhook request.</summary>
/// <param name="Id">The same on each retry.</param>
/// <param name="Type"><c>switch.</c> and the new state.</param>
/// <param name="Text">The change as a line that a chat service can show.</param>
public sealed record WebhookEvent(
    string Id, string Type, DateTimeOffset Timestamp, string Text, string From, string To, SwitchView Switch);

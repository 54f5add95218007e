using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Events;

/// <summary>Why a packet got no answer.</summary>
public enum DropReason
{
    /// <summary>It could not be read.</summary>
    Malformed,

    /// <summary>It is not a message that a server answers, or breaks the rules for its type.</summary>
    Invalid,

    /// <summary>The service is switched off by command.</summary>
    Disabled,

    /// <summary>The client is in the class DROP.</summary>
    DropClass,

    /// <summary>The policy refused the client.</summary>
    Policy,

    NoSubnet,

    NoFreeAddress,

    /// <summary>It speaks of a lease that we have no record of.</summary>
    UnknownLease,

    /// <summary>It is meant for another server.</summary>
    OtherServer,

    /// <summary>More packets were waiting than a queue holds.</summary>
    Overload,

    /// <summary>Its lease could not be made durable.</summary>
    StoreFailed,

    /// <summary>The reply could not be sent.</summary>
    SendFailed,

    /// <summary>A fault in the server or the policy; the log has the details.</summary>
    InternalError,
}

/// <summary>A packet that got no answer.</summary>
/// <param name="MessageType">Empty, as the MAC and the transaction id are null, when the packet could not be read.</param>
/// <param name="Detail">The reason as a phrase that is safe to print.</param>
public sealed record UnansweredPacket(
    DateTimeOffset Time,
    Family Family,
    string Interface,
    Address Source,
    string MessageType,
    MacAddress? Mac,
    uint? TransactionId,
    DropReason Reason,
    string Detail);

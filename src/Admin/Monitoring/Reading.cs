namespace ZtpAppliance.Admin.Monitoring;

/// <summary>One sample for <c>/metrics</c>. A name that ends in <c>_total</c> is a counter, and any other a gauge.</summary>
public sealed record Reading(string Name, string Help, double Value, params (string Name, string Value)[] Labels);

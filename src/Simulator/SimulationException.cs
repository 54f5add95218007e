namespace ZtpAppliance.Simulator;

/// <summary>The simulation cannot run on this machine as asked. The message holds the fix.</summary>
public sealed class SimulationException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A step failed as it would on a real switch. The message is the end of a sentence.</summary>
internal class StepException(string message) : Exception(message);

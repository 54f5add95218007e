using ZtpAppliance.Documents;

namespace ZtpAppliance.Appliance.Simulation;

/// <summary>Prints a line whenever there is something new to say about a switch.</summary>
internal sealed class Narrator(TextWriter output)
{
    private readonly long _started = TimeProvider.System.GetTimestamp();
    private readonly Dictionary<string, string> _told = [];

    public void Tell(string serial, string text)
    {
        lock (_told)
        {
            if (_told.GetValueOrDefault(serial) != text)
            {
                _told[serial] = text;
                output.WriteLine($"{TimeProvider.System.GetElapsedTime(_started).TotalSeconds,5:0.0} s  {serial}  {Printable.Line(text)}");
            }
        }
    }
}

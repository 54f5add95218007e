using System.Net;
using Microsoft.AspNetCore.Connections;

namespace ZtpAppliance.HttpFiles;

/// <summary>Caps the connections of each address, so that one stuck or hostile client cannot take those of all the others.</summary>
internal sealed class ConnectionLimiter(int perAddress)
{
    private readonly Dictionary<IPAddress, int> _open = [];

    public ConnectionDelegate Install(ConnectionDelegate next) => async connection =>
    {
        var address = ((IPEndPoint)connection.RemoteEndPoint!).Address;
        try
        {
            if (Count(address, 1) <= perAddress)
            {
                await next(connection);
            }
        }
        finally
        {
            Count(address, -1);
        }
    };

    private int Count(IPAddress address, int change)
    {
        lock (_open)
        {
            var count = _open[address] = _open.GetValueOrDefault(address) + change;
            if (count == 0)
            {
                _open.Remove(address);
            }

            return count;
        }
    }
}

using System.Net;
using System.Net.Sockets;

namespace Gft.Runtime.Library;

/// <summary>The listening sockets of <c>Gft.Net</c>.</summary>
public static class Listeners
{
    // Made before it is needed, because accepting fails mostly when no more sockets can be made.
    private static TcpClient? _closedClient;

    /// <exception cref="ArgumentException">The address or the port is not one.</exception>
    /// <exception cref="SocketException">The system refuses.</exception>
    public static TcpListener Start(string address, int port)
    {
        TcpListener listener = new(Parse(address), port);
        _closedClient ??= ClosedClient();
        listener.Start();
        return listener;
    }

    /// <summary>Waits for a client. If that fails, gives one that is not connected.</summary>
    public static TcpClient Accept(TcpListener listener)
    {
        try
        {
            return listener.AcceptTcpClient();
        }
        catch (Exception error) when (error is SocketException or InvalidOperationException)
        {
            return _closedClient ??= ClosedClient();
        }
    }

    private static IPAddress Parse(string address)
    {
        if (address.Equals("localhost", StringComparison.OrdinalIgnoreCase))
        {
            return IPAddress.Loopback;
        }

        return IPAddress.TryParse(address, out IPAddress? parsed)
            ? parsed
            : throw new ArgumentException($"'{address}' is neither an IP address nor localhost.");
    }

    private static TcpClient ClosedClient()
    {
        TcpClient client = new();
        client.Dispose();
        return client;
    }
}

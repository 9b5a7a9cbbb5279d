using System.Text.Json;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace Gft.LanguageServer.Protocol;

/// <summary>Answers a request that fails with the protocol's own error code and one line, never a stack trace.</summary>
internal sealed class Connection : JsonRpc
{
    private readonly LifeCycle _life;

    public Connection(Stream input, Stream output, LifeCycle life)
        : base(new Transport(input, output, life))
    {
        _life = life;
        CancelLocallyInvokedMethodsWhenConnectionIsClosed = true;
    }

    protected override void OnResponseSent(JsonRpcMessage response)
    {
        base.OnResponseSent(response);
        _life.Answered();
    }

    protected override JsonRpcError.ErrorDetail CreateErrorDetails(JsonRpcRequest request, Exception exception) => exception switch
    {
        LocalRpcException or OperationCanceledException => base.CreateErrorDetails(request, exception),
        JsonException => new() { Code = JsonRpcErrorCode.InvalidParams, Message = exception.Message },
        _ => new() { Code = JsonRpcErrorCode.InternalError, Message = $"a fault in gftc, not in the program: {exception.Message} ({exception.GetType().Name})" },
    };
}

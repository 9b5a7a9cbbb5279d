using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;
using StreamJsonRpc.Reflection;

namespace Gft.LanguageServer.Protocol;

/// <summary>The protocol's framing and JSON. A message that cannot be read, or comes at the wrong time, is turned away, and the next one is read.</summary>
internal sealed class Transport(Stream input, Stream output, LifeCycle life) : HeaderDelimitedMessageHandler(output, input, NewFormatter())
{
    protected override async ValueTask<JsonRpcMessage?> ReadCoreAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            try
            {
                JsonRpcMessage? message = await base.ReadCoreAsync(cancellationToken).ConfigureAwait(false);
                if (message is null or JsonRpcRequest { Method: "exit" })
                {
                    await life.BeforeLeaving().ConfigureAwait(false);
                }

                if (message is not JsonRpcRequest request || life.Admit(request.Method, request.IsResponseExpected) is not var (code, reason))
                {
                    return message;
                }

                // The reader holds a message's bytes until it is told this. A notification is only dropped.
                ((IJsonRpcMessageBufferManager)this).DeserializationComplete(request);
                if (request.IsResponseExpected)
                {
                    await Refuse(request.RequestId, code, reason, cancellationToken).ConfigureAwait(false);
                }
            }
            catch (Exception exception) when (IsFromJson(exception))
            {
                JsonRpcErrorCode code = exception is JsonException ? JsonRpcErrorCode.ParseError : JsonRpcErrorCode.InvalidRequest;
                await Refuse(RequestId.Null, (int)code, exception.Message, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    private ValueTask Refuse(RequestId id, int code, string reason, CancellationToken cancellation) =>
        WriteAsync(new JsonRpcError { RequestId = id, Error = new() { Code = (JsonRpcErrorCode)code, Message = reason } }, cancellation);

    private static bool IsFromJson(Exception exception) => exception is JsonException or UnrecognizedJsonRpcMessageException || exception.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) == true;

    private static SystemTextJsonFormatter NewFormatter() => new()
    {
        JsonSerializerOptions = new JsonSerializerOptions
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            RespectRequiredConstructorParameters = true,
            RespectNullableAnnotations = true,
            Converters = { new LenientStrings() },
        },
    };

    /// <summary>A buffer can hold half of a surrogate pair. Refusing that edit would leave the server with other text than the editor.</summary>
    private sealed class LenientStrings : JsonConverter<string>
    {
        public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            try
            {
                return reader.GetString();
            }
            catch (InvalidOperationException) when (reader.TokenType == JsonTokenType.String)
            {
                // Every escape of JSON means the same in a regular expression.
                return Regex.Unescape(Encoding.UTF8.GetString(reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan));
            }
        }

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) => writer.WriteStringValue(value);
    }
}

using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace Gft.LanguageServer.Protocol;

/// <summary>The protocol's framing and JSON. A well-framed message that cannot be read is answered with an error, and the next one is read.</summary>
internal sealed class Transport(Stream input, Stream output) : HeaderDelimitedMessageHandler(output, input, NewFormatter())
{
    protected override async ValueTask<JsonRpcMessage?> ReadCoreAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            try
            {
                return await base.ReadCoreAsync(cancellationToken).ConfigureAwait(false);
            }
            catch (Exception exception) when (IsFromJson(exception))
            {
                JsonRpcError.ErrorDetail detail = new() { Code = JsonRpcErrorCode.ParseError, Message = exception.Message };
                await WriteAsync(new JsonRpcError { RequestId = RequestId.Null, Error = detail }, cancellationToken).ConfigureAwait(false);
            }
        }
    }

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

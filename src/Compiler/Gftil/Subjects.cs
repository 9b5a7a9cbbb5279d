using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>How a run-time message names the variable that failed a check.</summary>
public static class Subjects
{
    /// <summary>An adapter's failure is reported at a call, where its variables mean nothing, so they are named by their part in it.</summary>
    public static string Of(Variable variable, Function function)
    {
        if (!function.ReportsAtCaller || function.Instructions.OfType<Call>().FirstOrDefault()?.Method is not { } method)
        {
            return variable.Description;
        }

        bool isFunctionValue = method.Owner?.Origin is ClassOrigin.Function or ClassOrigin.OnceFunction;
        string callee = isFunctionValue ? "the function" : $"`{method.Name}`";
        return variable.Name switch
        {
            Parameter.ReceiverName => isFunctionValue ? callee : $"the receiver of {callee}",
            _ when function.Parameters.Any(parameter => parameter.Name == variable.Name) => $"the argument `{variable.Name}` of {callee}",
            _ => $"the result of {callee}",
        };
    }
}

using Gft.Tests.Harness;

namespace Gft.Tests.Runtime;

/// <summary>These programs are kept out of tests/Programs, where other tests would run them in this process.</summary>
public sealed class ExitStatusTests
{
    [Theory]
    [InlineData("""
        System.Environment.ExitCode = 7;   // exits: 7
        print("goes on");                  // prints: goes on
        """)]
    [InlineData("""
        System.Environment.ExitCode = 7;
        print(args[0]);                    // fails: GFT2005
        """)]
    [InlineData("""
        print("before");                   // prints: before
        System.Console.Write("and\n");     // prints: and
        try { System.Environment.Exit(9); } finally { print("never"); }   // exits: 9
        """)]
    public void A_program_chooses_its_status_unless_it_fails(string program)
    {
        new MarkedProgram("status.gft", program).Verify();

        Assert.Equal(0, Environment.ExitCode);
    }
}

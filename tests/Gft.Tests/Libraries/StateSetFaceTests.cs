using Gft.Compiler.Emit;

namespace Gft.Tests.Libraries;

/// <summary>Sets of states, <c>throw:</c> outcomes and abandoned fields, from outside their library.</summary>
public sealed class StateSetFaceTests : IDisposable
{
    private const string Source = """
        using System;
        using Gft.Collections;
        abstract class Job {
            void cancel() [Queued | Running >> Over] { this <- Over(); }
        }
        class Queued : Job {
            void start(bool jam) [Queued >> Running, throw: Queued | Jammed] {
                if (jam) { this <- Jammed(); throw new TimeoutException(); }
                this <- Running();
            }
            void spoil() [Queued] { this <- Over(); throw new TimeoutException(); }
        }
        class Over : Job { }
        class Running : Job { }
        class Jammed : Job {
            bool clear() [Jammed >> true: Queued | Running, false: Over] { this <- Queued(); return true; }
        }
        fixed class Desk {
            Queued | Running job;
            void spoil() { if (job is Queued q) { q.spoil(); } }
        }
        Queued | Running pick(() -> (Queued | Running) source) { return source(); }
        void drop(Queued | Running >> Over, throw: Queued | Running job) { job.cancel(); }
        List<Queued | Running> live() { return new List<Queued | Running>(); }
        List<Job> all() { return new List<Job>(); }
        """;

    private readonly Solution _solution = new();
    private readonly EmittedAssembly _library;

    public StateSetFaceTests() => _library = _solution.Library("Jobs", Source);

    public void Dispose() => _solution.Dispose();

    [Fact]
    public void A_set_is_checked_at_the_border() => _solution.RunCSharp(
        """
        using Gft.Collections;
        Job over = Job.NewOver();
        Try(over.Cancel);                         // prints: GFT2001: the receiver of `cancel` is Over, but Queued | Running is needed
        Try(() => Functions.Drop(over));          // prints: GFT2001: the argument `job` of `drop` is Over, but Queued | Running is needed
        Try(() => Functions.Drop(Job.NewRunning())); // prints: no failure
        Desk desk = new(Job.NewQueued());
        Try(() => desk.Job = over);               // prints: GFT2001: `value` is Over, but Queued | Running is needed
        Try(() => Functions.Pick(() => over));    // prints: GFT2001: the result of `() -> Queued | Running` is Over, but Queued | Running is needed
        ListOfQueuedOrRunning live = Functions.Live();
        ListOfJob all = Functions.All();
        Try(() => live.Add(over));                // prints: GFT2001: the argument `item` of `add` is Over, but Queued | Running is needed
        Try(() => all.Add(over));                 // prints: no failure
        """,
        "Jobs");

    [Fact]
    public void CSharp_goes_on_from_the_state_that_an_exception_left() => _solution.RunCSharp(
        """
        Job job = Job.NewQueued();
        try { job.Start(true); } catch (TimeoutException) { Print(job.State); } // prints: Jammed
        job.Clear();
        Desk desk = new(job);
        try { desk.Spoil(); } catch (TimeoutException) { Print(job.State); }    // prints: Over
        Try(() => Print(desk.Job));               // prints: GFT2006: the field `job` is lent, so it cannot be used here
        desk.Job = Job.NewRunning();
        Print(desk.Job.State);                    // prints: Running
        """,
        "Jobs");

    [Fact]
    public void A_client_assigns_a_field_that_its_library_abandoned() => _solution.Run(
        """
        var desk = new Desk(new Queued());
        try { desk.spoil(); } catch { desk.job = new Queued(); }
        print(desk.job);                          // prints: Queued
        Dyn loose = desk;
        try { desk.spoil(); } catch { loose.job = new Running(); }
        print(desk.job);                          // prints: Running
        """,
        "Jobs");

    [Theory]
    [InlineData("Needs the state Queued or Running, and leaves it Over.")]
    [InlineData("Needs the state Queued, and leaves it Running. If it throws, it leaves the object Queued or Jammed.")]
    [InlineData("leaves it Queued or Running if it gives true, and Over if it gives false")]
    [InlineData("Needs job in the state Queued or Running, and leaves it Over. If it throws, it leaves job Queued or Running.")]
    [InlineData("Gives an object in the state Queued or Running.")]
    [InlineData("Holds an object in the state Queued or Running.")]
    public void The_documentation_names_the_states(string sentence) =>
        Assert.Contains(sentence, _library.Documentation, StringComparison.Ordinal);
}

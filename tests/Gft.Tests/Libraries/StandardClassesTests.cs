using Gft.Tests.Harness;

namespace Gft.Tests.Libraries;

/// <summary><c>using</c>, <c>foreach</c> and views, on the copies of the standard classes that a library holds.</summary>
public sealed class StandardClassesTests : IDisposable
{
    private const string Lamps = """
        using Gft.Collections;

        abstract class Lamp { }
        class Lit : Lamp { int level; void raise() { level++; } }
        class Dark : Lamp { }

        int brightest(List<Lit> lamps) {
            foreach (var lamp in lamps) { lamp.raise(); }
            lamps.sort((a, b) => b.level - a.level);
            return lamps.view(0).level;
        }

        Map<string, Lit> rooms() {
            var lamps = new Map<string, Lit>();
            lamps.put("hall", new Lit(4));
            return lamps;
        }
        """;

    private readonly Solution _solution = new();

    public void Dispose() => _solution.Dispose();

    [Fact]
    public void A_released_librarys_files_and_sockets_are_disposed_of()
    {
        SupplyReleasedDepot();
        _solution.Run("""
            using System;
            using Depot;

            string path = System.IO.Path.GetTempFileName();
            var sheet = manifest(path, "first");
            try {
                using (sheet) {
                    if (sheet.append()) { sheet.write("second"); }
                    throw new TimeoutException();
                }
            } catch (TimeoutException) {
                if (sheet is Gft.IO.ClosedFile && sheet.openRead()) { print(sheet.rest().Length); } // prints: 12
                sheet.dispose();
            }
            System.IO.File.Delete(path);

            var server = counter();
            using (server) { print(server.listen("127.0.0.1", 0)); } // prints: true
            print(server); // prints: ClosedSocket
            """, "Depot");
    }

    [Fact]
    public void A_released_librarys_collections_are_walked()
    {
        SupplyReleasedDepot();
        _solution.Run("""
            using Depot;
            using Gft.Collections;

            var parcels = new List<Packed>();
            parcels.add(new Packed("a", 2));
            parcels.add(new Packed("b", 1));
            foreach (Packed parcel in parcels) { parcel.weight = parcel.weigh() * 10; }
            parcels.sort((a, b) => a.weight - b.weight);
            print(parcels.view(0).weight + " " + weights(parcels).get(1)); // prints: 10 20

            var stack = pile(1);
            stack.push(2);
            string seen = "";
            foreach (int n in stack) { seen += n; }
            foreach (int count in tally(["a", "a", "a"])) { seen += count; }
            foreach (string name in new EmptyQueue<string>()) { seen += name; }
            print(seen); // prints: 213
            """, "Depot");
    }

    [Fact]
    public void A_library_and_its_client_both_lend_and_view()
    {
        _solution.Library("Lamps", Lamps);
        _solution.Run("""
            using Gft.Collections;

            var lamps = new List<Lit>();
            lamps.add(new Lit(1));
            lamps.add(new Lit(7));
            print(brightest(lamps)); // prints: 8

            var house = rooms();
            foreach (Lit lamp in house) { lamp.raise(); }
            var hall = house.look("hall");
            print((hall == null ? 0 : hall.level) + " " + house.look("attic")); // prints: 5 null
            """, "Lamps");
    }

    [Fact]
    public void A_clients_override_cannot_give_a_library_a_view_in_another_state()
    {
        _solution.Library("Lamps", Lamps);
        _solution.Run("""
            using Gft.Collections;

            fixed class Masked : List<Lit> {
                pure Lamp view(int index) { return new Dark(); }
            }

            var lamps = new Masked();
            lamps.add(new Lit(1));
            try { print(brightest(lamps)); } catch (System.InvalidOperationException e) { print(e.Message); }
            // prints: A collection gave an element that does not fit its element type.
            """, "Lamps");
    }

    private void SupplyReleasedDepot() =>
        File.Copy(Repository.PathOf("tests/Gft.Tests/Libraries/Released/Depot.dll"), _solution.PathOf("Depot"));
}

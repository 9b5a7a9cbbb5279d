using Gft.Tests.Harness;

namespace Gft.Tests.Interop;

/// <summary>.NET finds the same names in an interpreted program as in a compiled one, if it uses no GFT library.</summary>
public sealed class TypeNameTests
{
    private const string Declarations = """
        namespace Shop;
        using System;
        using System.Collections.Generic;
        abstract class File { }
        class Open : File { }
        class Cell<T> { T item; }
        fixed class Job { }
        fixed class Box<T> { T item; }
        interface Shape { }
        void show(Dyn value) {
            try { Convert.ToInt32(value); } catch (InvalidCastException e) { print(e.Message.Split('\'')[1]); }
        }
        """;

    [Fact]
    public void Objects_and_arrays() => Verify("""
        show(new Job());                 // prints: Shop.Job
        show(new Box(new Box("a")));     // prints: Shop.Box<Box<string>>
        show(new Open());                // prints: Shop.File
        show(new Cell(1));               // prints: Shop.Cell<int>
        show(new Object());              // prints: Object
        show((int n) => n);              // prints: (int) -> int#2
        Open[] files = [new Open()];
        show(files);                     // prints: <Element>Open[]
        Open[][] shelves = [files];
        show(shelves);                   // prints: <Element>Open[][]
        show(new Job?[1]);               // prints: <Element>Job?[]
        show(new int?[1]);               // prints: System.Nullable`1[System.Int32][]
        show(new Dyn[1]);                // prints: Gft.Runtime.Dyn[]
        """);

    [Fact]
    public void Type_arguments() => Verify("""
        print(new List<Shape>());        // prints: System.Collections.Generic.List`1[Shop.Shape]
        print(new List<Open[]>());       // prints: System.Collections.Generic.List`1[<Element>Open[]]
        Job[] jobs = [new Job()];
        var type = jobs.GetType().GetElementType();
        if (type != null) {
            print(type.Name);                    // prints: Job
            print(type.AssemblyQualifiedName);   // prints: Shop.Job, program, Version=1.0.0.0, Culture=neutral, PublicKeyToken=null
        }
        """);

    private static void Verify(string statements) => new MarkedProgram("names.gft", $"{Declarations}\n{statements}").Verify();
}

namespace Gft.Benchmarks.Twins;

internal static class NBody
{
    public static long Run()
    {
        Body[] bodies = [new Body { Mass = 1 }, Planet(5, 0.1, 1e-3), Planet(9, -0.4, 3e-4), Planet(19, 0.2, 4e-5), Planet(30, 0.6, 5e-5)];
        for (int step = 0; step < 50000; step++)
        {
            Advance(bodies, 0.01);
        }

        return (long)(Energy(bodies) * 1e12);
    }

    private static Body Planet(double radius, double tilt, double mass) => new() { X = radius, Z = tilt, Vy = 1 / Math.Sqrt(radius), Mass = mass };

    private static void Advance(Body[] bodies, double dt)
    {
        for (int i = 0; i < bodies.Length; i++)
        {
            Body a = bodies[i];
            for (int j = i + 1; j < bodies.Length; j++)
            {
                Body b = bodies[j];
                (double dx, double dy, double dz) = (a.X - b.X, a.Y - b.Y, a.Z - b.Z);
                double squared = Square(dx, dy, dz);
                double pull = dt / (squared * Math.Sqrt(squared));
                a.Vx -= dx * b.Mass * pull;
                a.Vy -= dy * b.Mass * pull;
                a.Vz -= dz * b.Mass * pull;
                b.Vx += dx * a.Mass * pull;
                b.Vy += dy * a.Mass * pull;
                b.Vz += dz * a.Mass * pull;
            }
        }

        foreach (Body body in bodies)
        {
            body.X += dt * body.Vx;
            body.Y += dt * body.Vy;
            body.Z += dt * body.Vz;
        }
    }

    private static double Energy(Body[] bodies)
    {
        double total = 0;
        for (int i = 0; i < bodies.Length; i++)
        {
            Body a = bodies[i];
            total += 0.5 * a.Mass * Square(a.Vx, a.Vy, a.Vz);
            foreach (Body b in bodies.AsSpan(i + 1))
            {
                total -= a.Mass * b.Mass / Math.Sqrt(Square(a.X - b.X, a.Y - b.Y, a.Z - b.Z));
            }
        }

        return total;
    }

    private static double Square(double x, double y, double z) => (x * x) + (y * y) + (z * z);

    private sealed class Body
    {
        public double X { get; set; }

        public double Y { get; set; }

        public double Z { get; set; }

        public double Vx { get; set; }

        public double Vy { get; set; }

        public double Vz { get; set; }

        public double Mass { get; init; }
    }
}

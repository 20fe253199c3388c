// The rest of the C# binding. Run it in an export of the park.
using System;
using System.IO;
using System.Linq;
using Hangtime;

static class Checks
{
    static void That(bool holds, string what)
    {
        if (!holds) throw new Exception(what);
    }

    static void Refuses(Status status, Action action)
    {
        try
        {
            action();
        }
        catch (HangtimeException error)
        {
            That(error.Status == status && error.Message.EndsWith("."), $"{error.Status} for {status}");
            return;
        }
        That(false, $"no {status}");
    }

    static void Main()
    {
        byte[] bytes = File.ReadAllBytes("moves.bin");
        var moves = new Moves(bytes);
        var level = new Level(File.ReadAllBytes("level.bin"));
        var character = new Character(moves, level);
        var endless = new Character(moves, position: new Point(7, 0, 0), heading: 1);
        That(Math.Abs(character.Position.Z - level.Start.Z) < 0.1 && level.Start.Z > 1, "the start");
        That(Math.Abs(endless.Heading - 1) < 0.01 && Math.Abs(endless.CentreOfMass.X - 7) < 0.1, "placing");
        That(level.FloorBelow(new Point(0, 1, 3)) == 0 && level.FloorBelow(new Point(90, 1, -90)) == null, "floors");
        That(Math.Abs(level.FirstHit(new Point(0, 1, 3), new Point(0, -3, 3)) - 0.25) < 1e-9, "rays");
        moves.Dispose();
        level.Dispose();

        character.TopSpeed = 3;
        character.JumpHeight = 0.5;
        character.LandingHelp = 0.25;
        endless.Gravity = 4;
        That(character.JumpHeight == 0.5 && character.LandingHelp == 0.25 && endless.Gravity == 4, "settings");
        StepEvent[] events = character.Step(3, 0, 1);
        That(events.Length > 4 && events.Last().Time > 2 && events.Last().Position.Z > 5, "events");
        That(Math.Abs(character.Velocity.Z - 3) < 0.6 && !character.Jumping, "readings");
        That(character.Footprints().Length >= 4 && character.Arc().Length >= 30, "the plan");
        character.Place(new Point(0, 0, 4));
        That(character.Grounded && Math.Abs(character.GroundForce.Y - 1) < 0.01, "standing");

        Refuses(Status.BadArgument, () => character.Step(0.1, double.NaN));
        Refuses(Status.BadArgument, () => character.Gravity = 0);
        Refuses(Status.DamagedData, () => new Moves(bytes.Take(999).ToArray()));
        Refuses(Status.WrongData, () => character.Restore(bytes));
        Refuses(Status.BadLevel, () => new Level(new float[9], new[] { 0, 1, 3 }));
    }
}

// Runs a character over a floor of its own, jumps, and rolls back. From the folder above this one:
//     mcs csharp/Hangtime.cs csharp/Example.cs -out:example.exe && mono example.exe
using System;
using System.IO;
using Hangtime;

static class Example
{
    static void Main()
    {
        float[] vertices = { -50, 0, -50, 50, 0, -50, 50, 0, 50, -50, 0, 50 };
        int[] triangles = { 0, 2, 1, 0, 3, 2 };
        using (var moves = new Moves(File.ReadAllBytes("moves.bin")))
        using (var level = new Level(vertices, triangles))
        using (var character = new Character(moves, level))
        {
            byte[] atRest = character.Save();
            for (int frame = 0; frame < 240; frame++)
            {
                foreach (StepEvent happened in character.Step(1.0 / 60, 0, 1, jump: frame >= 120 && frame < 145))
                {
                    Console.WriteLine($"{happened.Time:F2} s  {happened.Kind}  {happened.Foot}");
                }
            }
            Console.WriteLine($"{moves.JointNames[0]} ran to z = {character.Positions[2]:F6}");
            character.Restore(atRest);
            Console.WriteLine($"and is back at z = {character.Position.Z:F6}");
        }
    }
}

// A sample for Godot 4 .NET, which has not been run in it.
// 1. Put Hangtime.cs, moves.bin and character.glb in the project, and the library where .NET looks for it:
//    in the .csproj, <None Update="libhangtime.so" CopyToOutputDirectory="PreserveNewest" />.
// 2. Instance character.glb over the floor, unrotated, and attach this script to it.
// 3. Set Ground to the mesh to run on; with none, the floor is endless. Godot's axes are Hangtime's.
using System.Linq;
using Godot;

public partial class GodotRunner : Node3D
{
    [Export] public MeshInstance3D Ground { get; set; }

    Hangtime.Character character;
    Hangtime.Point start;
    Skeleton3D skeleton;
    int[] bones;

    public override void _Ready()
    {
        using var moves = new Hangtime.Moves(Godot.FileAccess.GetFileAsBytes("res://moves.bin"));
        using var level = Ground == null ? null : LevelOfGround();
        start = new Hangtime.Point(GlobalPosition.X, GlobalPosition.Y, GlobalPosition.Z);
        character = new Hangtime.Character(moves, level, start);
        skeleton = (Skeleton3D)FindChildren("*", "Skeleton3D", true, false)[0];
        // A bone's name cannot hold these two in Godot.
        bones = moves.JointNames.Select(name => skeleton.FindBone(name.Replace(':', '_').Replace('/', '_'))).ToArray();
    }

    Hangtime.Level LevelOfGround()
    {
        Vector3[] corners = Ground.Mesh.GetFaces().Select(corner => Ground.GlobalTransform * corner).ToArray();
        float[] vertices = corners.SelectMany(corner => new[] { corner.X, corner.Y, corner.Z }).ToArray();
        return new Hangtime.Level(vertices, Enumerable.Range(0, corners.Length).ToArray());
    }

    public override void _Process(double delta)
    {
        Vector2 stick = Input.GetVector("ui_left", "ui_right", "ui_up", "ui_down");
        stick = stick.Rotated(-GetViewport().GetCamera3D().GlobalRotation.Y);
        foreach (var happened in character.Step(delta, stick.X, stick.Y, Input.IsActionPressed("ui_accept")))
        {
            if (happened.Kind == Hangtime.EventKind.Fall) character.Place(start);
        }

        Hangtime.Point ground = character.Position;
        GlobalPosition = new Vector3((float)ground.X, (float)ground.Y, (float)ground.Z);
        double[] p = character.Positions;
        double[] q = character.LocalRotations;
        skeleton.SetBonePosePosition(bones[0], skeleton.ToLocal(new Vector3((float)p[0], (float)p[1], (float)p[2])));
        for (int joint = 0; joint < bones.Length; joint++)
        {
            int at = 4 * joint;
            skeleton.SetBonePoseRotation(bones[joint], new Quaternion((float)q[at], (float)q[at + 1], (float)q[at + 2], (float)q[at + 3]));
        }
    }

    public override void _ExitTree() => character?.Dispose();
}

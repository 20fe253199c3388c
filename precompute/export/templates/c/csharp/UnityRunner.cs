// A sample for Unity, which has not been run in it.
// 1. Put Hangtime.cs in Assets, the library in Assets/Plugins, and moves.bin in Assets as moves.bytes.
// 2. Import character.glb with glTFast, drop it over the floor, and add this script to it.
// 3. Fill in the fields. The level's meshes need Read/Write enabled; with none, the floor is endless.
// Unity is left-handed and glTFast mirrors X, so X is negated on the way in and on the way out.
using System.Collections.Generic;
using System.Linq;
using UnityEngine;

public class UnityRunner : MonoBehaviour
{
    public TextAsset movesFile;
    public MeshFilter[] levelMeshes;

    Hangtime.Character character;
    Hangtime.Point start;
    Transform[] bones;

    void Start()
    {
        using (var moves = new Hangtime.Moves(movesFile.bytes))
        using (var level = levelMeshes.Length > 0 ? LevelOfMeshes() : null)
        {
            start = new Hangtime.Point(-transform.position.x, transform.position.y, transform.position.z);
            character = new Hangtime.Character(moves, level, start);
            Transform[] all = GetComponentsInChildren<Transform>();
            bones = moves.JointNames.Select(joint => all.First(bone => bone.name == joint)).ToArray();
        }
        transform.rotation = Quaternion.identity;
        foreach (var skin in GetComponentsInChildren<SkinnedMeshRenderer>()) skin.updateWhenOffscreen = true;
    }

    Hangtime.Level LevelOfMeshes()
    {
        var vertices = new List<float>();
        var triangles = new List<int>();
        foreach (MeshFilter filter in levelMeshes)
        {
            int first = vertices.Count / 3;
            triangles.AddRange(filter.sharedMesh.triangles.Select(corner => first + corner));
            foreach (Vector3 local in filter.sharedMesh.vertices)
            {
                Vector3 point = filter.transform.TransformPoint(local);
                vertices.AddRange(new[] { -point.x, point.y, point.z });
            }
        }
        return new Hangtime.Level(vertices.ToArray(), triangles.ToArray());
    }

    void Update()
    {
        var stick = new Vector3(Input.GetAxisRaw("Horizontal"), 0, Input.GetAxisRaw("Vertical"));
        stick = Quaternion.Euler(0, Camera.main.transform.eulerAngles.y, 0) * stick;
        foreach (var happened in character.Step(Time.deltaTime, -stick.x, stick.z, Input.GetButton("Jump")))
        {
            if (happened.Kind == Hangtime.EventKind.Fall) character.Place(start);
        }

        Hangtime.Point ground = character.Position;
        transform.position = new Vector3(-(float)ground.X, (float)ground.Y, (float)ground.Z);
        double[] p = character.Positions;
        double[] q = character.LocalRotations;
        bones[0].position = new Vector3(-(float)p[0], (float)p[1], (float)p[2]);
        for (int joint = 0; joint < bones.Length; joint++)
        {
            int at = 4 * joint;
            bones[joint].localRotation = new Quaternion((float)q[at], -(float)q[at + 1], -(float)q[at + 2], (float)q[at + 3]);
        }
    }

    void OnDestroy() => character?.Dispose();
}

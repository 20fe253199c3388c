// Hangtime's running character for C#: Unity, Godot .NET, Mono and .NET. hangtime.h documents each call.
// Metres, seconds and radians; Y is up and the axes are right-handed. It needs no unsafe code.
using System;
using System.Runtime.InteropServices;
using System.Text;

namespace Hangtime
{
    public enum Status
    {
        Ok, BadArgument, NoMemory, WrongData, OtherVersion, DamagedData, BadLevel, NoFloor, NoRoom, InternalError
    }

    public enum EventKind { Footfall, TakeOff, Touchdown, Fall }

    public enum Foot { Left, Right, Both }

    public sealed class HangtimeException : Exception
    {
        public Status Status { get; }

        internal HangtimeException(Status status) : base(Native.Text(Native.hangtime_status_text(status)))
        {
            Status = status;
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Point
    {
        public double X, Y, Z;

        public Point(double x, double y, double z)
        {
            X = x;
            Y = y;
            Z = z;
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct StepEvent
    {
        public EventKind Kind;
        public Foot Foot;
        public double Time;
        public Point Position;
        public double Speed;
    }

    /// <summary>The moves and their skeleton, which any number of characters can share.</summary>
    public sealed class Moves : IDisposable
    {
        internal readonly MovesHandle Handle;
        public string[] JointNames { get; }
        public int[] Parents { get; }

        /// <param name="bytes">Of moves.bin.</param>
        public Moves(byte[] bytes)
        {
            Native.Check(Native.hangtime_moves_load(bytes, Native.Size(bytes), out Handle));
            JointNames = new string[Native.hangtime_joint_count(Handle)];
            Parents = new int[JointNames.Length];
            for (int joint = 0; joint < JointNames.Length; joint++)
            {
                JointNames[joint] = Native.Text(Native.hangtime_joint_name(Handle, joint));
                Parents[joint] = Native.hangtime_joint_parent(Handle, joint);
            }
        }

        public void Dispose() => Handle.Dispose();
    }

    /// <summary>What characters cross. Any number of them can share one.</summary>
    public sealed class Level : IDisposable
    {
        internal readonly LevelHandle Handle;
        public Point Start { get; }
        public double StartHeading { get; }

        /// <param name="bytes">Of level.bin.</param>
        public Level(byte[] bytes)
        {
            Native.Check(Native.hangtime_level_load(bytes, Native.Size(bytes), out Handle));
            Point start;
            double heading;
            Native.Check(Native.hangtime_level_start(Handle, out start, out heading));
            Start = start;
            StartHeading = heading;
        }

        /// <summary>From x, y and z for each vertex, and three indices for each triangle.</summary>
        public Level(float[] vertices, int[] triangles)
        {
            bool comeInThrees = vertices?.Length % 3 == 0 && triangles?.Length % 3 == 0;
            if (!comeInThrees) throw new HangtimeException(Status.BadArgument);
            Native.Check(Native.hangtime_level_from_floats(
                vertices, vertices.Length / 3, triangles, triangles.Length / 3, out Handle));
        }

        /// <summary>The height of the highest surface at or below a point, if there is one.</summary>
        public double? FloorBelow(Point point)
        {
            double height;
            Status status = Native.hangtime_level_floor_below(Handle, ref point, out height);
            if (status == Status.NoFloor) return null;
            Native.Check(status);
            return height;
        }

        /// <summary>The share of the way at which a surface is first met; 1 if none is.</summary>
        public double FirstHit(Point start, Point end)
        {
            double share;
            Native.Check(Native.hangtime_level_first_hit(Handle, ref start, ref end, out share));
            return share;
        }

        public void Dispose() => Handle.Dispose();
    }

    public sealed class Character : IDisposable
    {
        const int MostRows = 128;
        static readonly int EventSize = Marshal.SizeOf<StepEvent>();
        readonly CharacterHandle handle;
        Reading reading;

        /// <summary>x, y, z for each joint, in the world. Each step refills these three arrays.</summary>
        public double[] Positions { get; }
        /// <summary>x, y, z, w for each joint, in the world.</summary>
        public double[] Rotations { get; }
        /// <summary>x, y, z, w for each joint, in its parent.</summary>
        public double[] LocalRotations { get; }
        /// <summary>Of the latest step, in order of time.</summary>
        public StepEvent[] Events { get; private set; }

        /// <param name="level">Null is an endless floor at y = 0.</param>
        /// <param name="position">By default the level's start, with its heading.</param>
        public Character(Moves moves, Level level = null, Point? position = null, double? heading = null)
        {
            if (moves == null) throw new HangtimeException(Status.BadArgument);
            Point at = position ?? level?.Start ?? new Point();
            double facing = heading ?? (position == null && level != null ? level.StartHeading : 0);
            LevelHandle ground = level?.Handle ?? new LevelHandle();
            Native.Check(Native.hangtime_character_create(moves.Handle, ground, ref at, facing, out handle));
            Positions = new double[3 * moves.Parents.Length];
            Rotations = new double[4 * moves.Parents.Length];
            LocalRotations = new double[Rotations.Length];
            Refresh();
        }

        /// <summary>The stick is the wanted velocity over TopSpeed, in world axes. Returns Events.</summary>
        public StepEvent[] Step(double dt, double stickX = 0, double stickZ = 0, bool jump = false)
        {
            Native.Check(Native.hangtime_step(handle, dt, stickX, stickZ, jump ? 1 : 0));
            Refresh();
            return Events;
        }

        public void Place(Point position, double heading = 0)
        {
            Native.Check(Native.hangtime_place(handle, ref position, heading));
            Refresh();
        }

        public byte[] Save()
        {
            var saved = new byte[(int)Native.hangtime_saved_size(handle)];
            Native.Check(Native.hangtime_save(handle, saved, Native.Size(saved)));
            return saved;
        }

        public void Restore(byte[] saved)
        {
            Native.Check(Native.hangtime_restore(handle, saved, Native.Size(saved)));
            Refresh();
        }

        public Point Position => reading.Position;
        public Point CentreOfMass => reading.CentreOfMass;
        public Point Velocity => reading.Velocity;
        public Point GroundForce => reading.GroundForce;
        public double Heading => reading.Heading;
        public bool Grounded => reading.Grounded != 0;
        public bool Jumping => reading.Jumping != 0;

        public double Gravity { get { return Get(Setting.Gravity); } set { Set(Setting.Gravity, value); } }
        public double TopSpeed { get { return Get(Setting.TopSpeed); } set { Set(Setting.TopSpeed, value); } }
        public double JumpHeight { get { return Get(Setting.JumpHeight); } set { Set(Setting.JumpHeight, value); } }
        public double LandingHelp { get { return Get(Setting.LandingHelp); } set { Set(Setting.LandingHelp, value); } }

        /// <summary>x, y, z and heading of each footfall that it plans.</summary>
        public double[] Footprints() => Rows(Native.hangtime_footprints, 4);

        /// <summary>x, y, z along the path that it plans for its centre of mass.</summary>
        public double[] Arc() => Rows(Native.hangtime_arc, 3);

        public void Dispose() => handle.Dispose();

        double[] Rows(Func<CharacterHandle, double[], int, int> fill, int width)
        {
            var rows = new double[width * MostRows];
            Array.Resize(ref rows, width * fill(handle, rows, MostRows));
            return rows;
        }

        double Get(Setting setting)
        {
            double value;
            Native.Check(Native.hangtime_get(handle, setting, out value));
            return value;
        }

        void Set(Setting setting, double value)
        {
            Native.Check(Native.hangtime_set(handle, setting, value));
            Native.Check(Native.hangtime_read(handle, out reading));
        }

        void Refresh()
        {
            Marshal.Copy(Native.hangtime_positions(handle), Positions, 0, Positions.Length);
            Marshal.Copy(Native.hangtime_rotations(handle), Rotations, 0, Rotations.Length);
            Marshal.Copy(Native.hangtime_local_rotations(handle), LocalRotations, 0, LocalRotations.Length);
            int count = Native.hangtime_event_count(handle);
            Events = count == 0 ? Array.Empty<StepEvent>() : new StepEvent[count];
            for (int place = 0; place < count; place++)
            {
                Events[place] = Marshal.PtrToStructure<StepEvent>(Native.hangtime_events(handle) + place * EventSize);
            }
            Native.Check(Native.hangtime_read(handle, out reading));
        }
    }

    enum Setting { Gravity, TopSpeed, JumpHeight, LandingHelp }

    [StructLayout(LayoutKind.Sequential)]
    struct Reading
    {
        public Point Position, CentreOfMass, Velocity, GroundForce;
        public double Heading;
        public int Grounded, Jumping;
    }

    abstract class OwnedHandle : SafeHandle
    {
        protected OwnedHandle() : base(IntPtr.Zero, true) { }
        public override bool IsInvalid => handle == IntPtr.Zero;
        protected abstract void Free();

        protected override bool ReleaseHandle()
        {
            Free();
            return true;
        }
    }

    sealed class MovesHandle : OwnedHandle
    {
        protected override void Free() => Native.hangtime_moves_free(handle);
    }

    sealed class LevelHandle : OwnedHandle
    {
        protected override void Free() => Native.hangtime_level_free(handle);
    }

    sealed class CharacterHandle : OwnedHandle
    {
        protected override void Free() => Native.hangtime_character_free(handle);
    }

    static class Native
    {
        const string Library = "hangtime";

        public static void Check(Status status)
        {
            if (status != Status.Ok) throw new HangtimeException(status);
        }

        public static UIntPtr Size(byte[] bytes) => (UIntPtr)(uint)(bytes?.Length ?? 0);

        public static string Text(IntPtr start)
        {
            int length = 0;
            while (Marshal.ReadByte(start, length) != 0) length++;
            var bytes = new byte[length];
            Marshal.Copy(start, bytes, 0, length);
            return Encoding.UTF8.GetString(bytes);
        }

        [DllImport(Library)] public static extern IntPtr hangtime_status_text(Status status);
        [DllImport(Library)] public static extern Status hangtime_moves_load(byte[] bytes, UIntPtr size, out MovesHandle moves);
        [DllImport(Library)] public static extern void hangtime_moves_free(IntPtr moves);
        [DllImport(Library)] public static extern int hangtime_joint_count(MovesHandle moves);
        [DllImport(Library)] public static extern IntPtr hangtime_joint_name(MovesHandle moves, int joint);
        [DllImport(Library)] public static extern int hangtime_joint_parent(MovesHandle moves, int joint);
        [DllImport(Library)] public static extern Status hangtime_level_load(byte[] bytes, UIntPtr size, out LevelHandle level);
        [DllImport(Library)] public static extern Status hangtime_level_from_floats(
            float[] vertices, int vertexCount, int[] triangles, int triangleCount, out LevelHandle level);
        [DllImport(Library)] public static extern void hangtime_level_free(IntPtr level);
        [DllImport(Library)] public static extern Status hangtime_level_start(LevelHandle level, out Point position, out double heading);
        [DllImport(Library)] public static extern Status hangtime_level_floor_below(LevelHandle level, ref Point point, out double height);
        [DllImport(Library)] public static extern Status hangtime_level_first_hit(
            LevelHandle level, ref Point start, ref Point end, out double share);
        [DllImport(Library)] public static extern Status hangtime_character_create(
            MovesHandle moves, LevelHandle level, ref Point position, double heading, out CharacterHandle character);
        [DllImport(Library)] public static extern void hangtime_character_free(IntPtr character);
        [DllImport(Library)] public static extern Status hangtime_place(CharacterHandle character, ref Point position, double heading);
        [DllImport(Library)] public static extern Status hangtime_step(
            CharacterHandle character, double dt, double stickX, double stickZ, int jump);
        [DllImport(Library)] public static extern IntPtr hangtime_positions(CharacterHandle character);
        [DllImport(Library)] public static extern IntPtr hangtime_rotations(CharacterHandle character);
        [DllImport(Library)] public static extern IntPtr hangtime_local_rotations(CharacterHandle character);
        [DllImport(Library)] public static extern int hangtime_event_count(CharacterHandle character);
        [DllImport(Library)] public static extern IntPtr hangtime_events(CharacterHandle character);
        [DllImport(Library)] public static extern Status hangtime_read(CharacterHandle character, out Reading reading);
        [DllImport(Library)] public static extern int hangtime_footprints(CharacterHandle character, [Out] double[] rows, int capacity);
        [DllImport(Library)] public static extern int hangtime_arc(CharacterHandle character, [Out] double[] rows, int capacity);
        [DllImport(Library)] public static extern Status hangtime_get(CharacterHandle character, Setting setting, out double value);
        [DllImport(Library)] public static extern Status hangtime_set(CharacterHandle character, Setting setting, double value);
        [DllImport(Library)] public static extern UIntPtr hangtime_saved_size(CharacterHandle character);
        [DllImport(Library)] public static extern Status hangtime_save(CharacterHandle character, [Out] byte[] bytes, UIntPtr capacity);
        [DllImport(Library)] public static extern Status hangtime_restore(CharacterHandle character, byte[] bytes, UIntPtr size);
    }
}

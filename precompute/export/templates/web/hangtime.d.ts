// Metres, seconds and radians; Y is up and the axes are right-handed, as in three.js.
// A heading is a turn about +Y from facing +Z. Quaternions are (x, y, z, w).

export type Point = [x: number, y: number, z: number];
export type Bytes = ArrayBuffer | ArrayBufferView;
/** A URL, a path in node, or a file's bytes. */
export type Source = string | URL | Bytes;

/** Each file is by default the one beside hangtime.js. With `level: null`, none is read. */
export function load(files?: { wasm?: Source; moves?: Source; level?: Source | null }): Promise<Hangtime>;

/** What every refusal throws. The character is then as it was before the call. */
export class HangtimeError extends Error {
  readonly code:
    | "bad-argument"
    | "no-memory"
    | "wrong-data"
    | "other-version"
    | "damaged-data"
    | "bad-level"
    | "no-floor"
    | "no-room"
    | "internal-error";
}

export interface Hangtime {
  /** The skeleton of character.glb, parents first. */
  readonly jointNames: readonly string[];
  /** Joint 0 has the parent -1. */
  readonly parents: readonly number[];
  /** The exported level. */
  readonly level: Level | null;
  /** A new character, at rest on the floor at or below its position. */
  character(options?: CharacterOptions): Character;
  /** From your own mesh, as flat arrays or rows of three. Triangles may overlap and face either way. */
  createLevel(vertices: ArrayLike<number> | number[][], triangles: ArrayLike<number> | number[][]): Level;
  /** From the level.bin of any export. */
  loadLevel(bytes: Bytes): Level;
}

export interface CharacterOptions {
  /** By default the exported one; null is an endless floor at y = 0. */
  level?: Level | null;
  /** By default the level's start. */
  position?: ArrayLike<number>;
  heading?: number;
  gravity?: number;
}

export interface Level {
  /** The origin, for a level made from a mesh. */
  readonly start: Readonly<Point>;
  readonly startHeading: number;
  /** The height of the highest surface at or below a point. */
  floorBelow(point: ArrayLike<number>): number | null;
  /** The share of the way at which a surface is first met; 1 if none is. For cameras. */
  firstHit(start: ArrayLike<number>, end: ArrayLike<number>): number;
  /** Release its memory without waiting for the garbage collector. Characters on it go on working. */
  free(): void;
}

export interface Input {
  /** The wanted velocity over `topSpeed`, as [x, z] in world axes. */
  stick?: ArrayLike<number>;
  /** True while the button is down: a longer press jumps higher. */
  jump?: boolean;
}

export interface StepEvent {
  /** A run's own flights have no take-off or touchdown. After "fall", place the character again. */
  kind: "footfall" | "take-off" | "touchdown" | "fall";
  /** On the character's clock, which sums every dt. */
  time: number;
  foot: "left" | "right" | "both";
  /** On the ground under the ball of that foot, or between both. */
  position: Point;
  /** Of the centre of mass, up or down. */
  speed: number;
}

export interface Character {
  /** Advance by `dt` seconds with this input held. Returns `events`. */
  step(dt: number, input?: Input): StepEvent[];
  /** Stand at rest in a new place; with no arguments, at the level's start. */
  place(position?: ArrayLike<number>, heading?: number): void;
  /** The whole state, settings included. Any character of these moves can restore it, also in C or Python. */
  save(): Uint8Array;
  restore(saved: Bytes): void;
  /** Release its memory without waiting for the garbage collector. */
  free(): void;

  /** x, y, z for each joint, in the world. A later step makes new arrays and leaves these alone. */
  readonly positions: Float64Array;
  /** x, y, z, w for each joint, in the world. */
  readonly rotations: Float64Array;
  /** x, y, z, w for each joint, in its parent. With joint 0's position, these drive character.glb. */
  readonly localRotations: Float64Array;
  /** Of the latest step, in order of time. */
  readonly events: StepEvent[];

  /** On the ground under the hips. */
  readonly position: Point;
  readonly centreOfMass: Point;
  /** Of the centre of mass. */
  readonly velocity: Point;
  /** In body weights. */
  readonly groundForce: Point;
  readonly heading: number;
  /** Whether a foot bears on the ground. A run has a short flight between its steps. */
  readonly grounded: boolean;
  /** Whether it is between a take-off and a touchdown. */
  readonly jumping: boolean;
  /** x, y, z and heading of each footfall that it plans. */
  readonly footprints: Float64Array;
  /** x, y, z along the path that it plans for its centre of mass, for about a second. */
  readonly arc: Float64Array;

  /** 1 to 100 m/s². More makes every move brisker, and raises `topSpeed` with it. */
  gravity: number;
  /** m/s at full stick. It can be lowered. */
  topSpeed: number;
  /** 0.3 to 1.3, a factor on the rise of every jump. */
  jumpHeight: number;
  /** 0 to 1: how far a jump is steered onto the landing ahead. */
  landingHelp: number;
}

// Hangtime's running character, for browsers and node. hangtime.d.ts documents every name.

const STATUSES = [
  "ok",
  "bad-argument",
  "no-memory",
  "wrong-data",
  "other-version",
  "damaged-data",
  "bad-level",
  "no-floor",
  "no-room",
  "internal-error",
];
const KINDS = ["footfall", "take-off", "touchdown", "fall"];
const FEET = ["left", "right", "both"];
const SETTINGS = ["gravity", "topSpeed", "jumpHeight", "landingHelp"];
// Byte offsets in the structs of hangtime.h.
const EVENT = { kind: 0, foot: 4, time: 8, position: 16, speed: 40, size: 48 };
const READING = { position: 0, centreOfMass: 24, velocity: 48, groundForce: 72, heading: 96, grounded: 104, jumping: 108 };
const DOUBLE = 8;
const MOST_ROWS = 128; // of footprints, or of the arc
const CENTRED = [0, 0];

export class HangtimeError extends Error {
  constructor(code, message) {
    super(message);
    this.name = "HangtimeError";
    this.code = code;
  }
}

function refuse(message) {
  throw new HangtimeError("bad-argument", message);
}

function number(value, name) {
  return typeof value === "number" ? value : refuse(`${name} must be a number, not ${typeof value}.`);
}

function bytesOf(data, name) {
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  return data instanceof ArrayBuffer ? new Uint8Array(data) : refuse(`${name} must be bytes, such as a Uint8Array.`);
}

/** The WebAssembly module, and the way into and out of its memory. */
class Library {
  #view = null;
  #unreachable = new FinalizationRegistry(({ free, address }) => free(address));

  constructor(instance) {
    this.c = instance.exports;
    this.c._initialize?.();
    this.result = this.c.malloc(MOST_ROWS * 4 * DOUBLE);
    this.points = this.c.malloc(2 * 3 * DOUBLE);
  }

  /** Growing the memory replaces its buffer. */
  get view() {
    const buffer = this.c.memory.buffer;
    if (this.#view?.buffer !== buffer) this.#view = new DataView(buffer);
    return this.#view;
  }

  check(status, subject) {
    if (status) throw new HangtimeError(STATUSES[status], `${subject}: ${this.text(this.c.hangtime_status_text(status))}`);
  }

  text(address) {
    const bytes = new Uint8Array(this.c.memory.buffer, address >>> 0);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  double(address) {
    return this.view.getFloat64(address >>> 0, true);
  }

  integer(address) {
    return this.view.getInt32(address >>> 0, true);
  }

  doubles(address, count) {
    return new Float64Array(this.c.memory.buffer, address >>> 0, count).slice();
  }

  vector(address) {
    return [this.double(address), this.double(address + DOUBLE), this.double(address + 2 * DOUBLE)];
  }

  /** The address of a copy of [x, y, z], in one of two slots. */
  point(point, slot = 0) {
    if (point?.length !== 3) refuse("Give a point as [x, y, z].");
    const address = this.points + slot * 3 * DOUBLE;
    for (let axis = 0; axis < 3; axis++) {
      this.view.setFloat64(address + axis * DOUBLE, number(point[axis], "A coordinate"), true);
    }
    return address;
  }

  /** Calls `use` with the address of a copy of the bytes. */
  lend(bytes, use) {
    const address = this.c.malloc(bytes.length + 1) >>> 0;
    if (!address) this.check(STATUSES.indexOf("no-memory"), "Cannot copy the data");
    try {
      new Uint8Array(this.c.memory.buffer).set(bytes, address);
      return use(address);
    } finally {
      this.c.free(address);
    }
  }

  /** The address of what a `hangtime_*_load` makes of the bytes. */
  open(load, bytes, name) {
    const status = this.lend(bytes, (address) => load(address, bytes.length, this.result));
    this.check(status, `Cannot load ${name}`);
    return this.integer(this.result);
  }

  /** An address that is freed by its `free`, or else some time after it becomes unreachable. */
  own(address, free) {
    const handle = {
      get address() {
        return address || refuse("This object has been freed.");
      },
      free: () => {
        this.#unreachable.unregister(handle);
        free(address);
        address = 0;
      },
    };
    this.#unreachable.register(handle, { free, address }, handle);
    return handle;
  }
}

let addressOfLevel;

class Level {
  #library;
  #handle;

  static {
    addressOfLevel = (level, library) =>
      level instanceof Level && level.#library === library
        ? level.#handle.address
        : refuse("A level must come from the same load(), or be null.");
  }

  constructor(library, address) {
    this.#library = library;
    this.#handle = library.own(address, library.c.hangtime_level_free);
    library.c.hangtime_level_start(address, library.points, library.result);
    this.start = Object.freeze(library.vector(library.points));
    this.startHeading = library.double(library.result);
  }

  floorBelow(point) {
    const library = this.#library;
    const status = library.c.hangtime_level_floor_below(this.#handle.address, library.point(point), library.result);
    if (STATUSES[status] === "no-floor") return null;
    library.check(status, "Cannot look for a floor");
    return library.double(library.result);
  }

  firstHit(start, end) {
    const library = this.#library;
    const ends = [library.point(start), library.point(end, 1)];
    library.check(library.c.hangtime_level_first_hit(this.#handle.address, ...ends, library.result), "Cannot cast a ray");
    return library.double(library.result);
  }

  free() {
    this.#handle.free();
  }
}

class Character {
  #library;
  #handle;
  #joints;
  #positions = null;
  #rotations = null;
  #localRotations = null;

  static {
    SETTINGS.forEach((name, setting) =>
      Object.defineProperty(this.prototype, name, {
        get() {
          const library = this.#library;
          library.c.hangtime_get(this.#handle.address, setting, library.result);
          return library.double(library.result);
        },
        set(value) {
          const library = this.#library;
          const status = library.c.hangtime_set(this.#handle.address, setting, number(value, name));
          library.check(status, `Cannot set ${name} to ${value}`);
        },
      }),
    );
  }

  constructor(library, address, joints) {
    this.#library = library;
    this.#handle = library.own(address, library.c.hangtime_character_free);
    this.#joints = joints;
    this.events = [];
  }

  step(dt, { stick = CENTRED, jump = false } = {}) {
    if (stick?.length !== 2) refuse("Give the stick as [x, z].");
    const x = number(stick[0], "A stick's x");
    const z = number(stick[1], "A stick's z");
    const status = this.#library.c.hangtime_step(this.#handle.address, number(dt, "dt"), x, z, jump ? 1 : 0);
    if (status) this.#library.check(status, `Cannot step by ${dt} s with the stick at (${x}, ${z})`);
    this.#refresh();
    return this.events;
  }

  place(position = null, heading = 0) {
    const library = this.#library;
    const point = position === null ? 0 : library.point(position);
    const status = library.c.hangtime_place(this.#handle.address, point, number(heading, "heading"));
    library.check(status, `Cannot stand at (${position ?? "the start"})`);
    this.#refresh();
  }

  save() {
    const { c } = this.#library;
    const saved = new Uint8Array(c.hangtime_saved_size(this.#handle.address));
    return this.#library.lend(saved, (address) => {
      c.hangtime_save(this.#handle.address, address, saved.length);
      saved.set(new Uint8Array(c.memory.buffer, address, saved.length));
      return saved;
    });
  }

  restore(saved) {
    const library = this.#library;
    const bytes = bytesOf(saved, "A saved state");
    const status = library.lend(bytes, (at) => library.c.hangtime_restore(this.#handle.address, at, bytes.length));
    library.check(status, "Cannot restore");
    this.#refresh();
  }

  free() {
    this.#handle.free();
  }

  get positions() {
    return (this.#positions ??= this.#pose(this.#library.c.hangtime_positions, 3));
  }

  get rotations() {
    return (this.#rotations ??= this.#pose(this.#library.c.hangtime_rotations, 4));
  }

  get localRotations() {
    return (this.#localRotations ??= this.#pose(this.#library.c.hangtime_local_rotations, 4));
  }

  get position() {
    return this.#library.vector(this.#read() + READING.position);
  }

  get centreOfMass() {
    return this.#library.vector(this.#read() + READING.centreOfMass);
  }

  get velocity() {
    return this.#library.vector(this.#read() + READING.velocity);
  }

  get groundForce() {
    return this.#library.vector(this.#read() + READING.groundForce);
  }

  get heading() {
    return this.#library.double(this.#read() + READING.heading);
  }

  get grounded() {
    return this.#library.integer(this.#read() + READING.grounded) !== 0;
  }

  get jumping() {
    return this.#library.integer(this.#read() + READING.jumping) !== 0;
  }

  get footprints() {
    return this.#rows(this.#library.c.hangtime_footprints, 4);
  }

  get arc() {
    return this.#rows(this.#library.c.hangtime_arc, 3);
  }

  #pose(locate, width) {
    return this.#library.doubles(locate(this.#handle.address), width * this.#joints);
  }

  #read() {
    const library = this.#library;
    library.check(library.c.hangtime_read(this.#handle.address, library.result), "Cannot read the character");
    return library.result;
  }

  #rows(fill, width) {
    const library = this.#library;
    return library.doubles(library.result, width * fill(this.#handle.address, library.result, MOST_ROWS));
  }

  #refresh() {
    const library = this.#library;
    const address = this.#handle.address;
    this.#positions = this.#rotations = this.#localRotations = null;
    this.events = [];
    for (let place = 0; place < library.c.hangtime_event_count(address); place++) {
      const event = library.c.hangtime_events(address) + place * EVENT.size;
      this.events.push({
        kind: KINDS[library.integer(event + EVENT.kind)],
        time: library.double(event + EVENT.time),
        foot: FEET[library.integer(event + EVENT.foot)],
        position: library.vector(event + EVENT.position),
        speed: library.double(event + EVENT.speed),
      });
    }
  }
}

class Hangtime {
  #library;
  #moves;

  constructor(library, moves, level) {
    const { c } = library;
    this.#library = library;
    this.#moves = library.open(c.hangtime_moves_load, moves, "the moves");
    const joints = Array.from({ length: c.hangtime_joint_count(this.#moves) }, (_, joint) => joint);
    this.jointNames = Object.freeze(joints.map((joint) => library.text(c.hangtime_joint_name(this.#moves, joint))));
    this.parents = Object.freeze(joints.map((joint) => c.hangtime_joint_parent(this.#moves, joint)));
    this.level = level && this.loadLevel(level);
  }

  character({ level = this.level, position = null, heading, gravity } = {}) {
    const library = this.#library;
    const ground = level === null ? 0 : addressOfLevel(level, library);
    const at = position ?? level?.start ?? [0, 0, 0];
    const facing = number(heading ?? (position === null && level ? level.startHeading : 0), "heading");
    const status = library.c.hangtime_character_create(this.#moves, ground, library.point(at), facing, library.result);
    library.check(status, `Cannot stand at (${at})`);
    const character = new Character(library, library.integer(library.result), this.parents.length);
    if (gravity !== undefined) character.gravity = gravity;
    return character;
  }

  createLevel(vertices, triangles) {
    const library = this.#library;
    const points = threes(vertices, "vertices");
    const corners = threes(triangles, "triangles");
    const indices = Int32Array.from(corners, (corner) => (corner === (corner | 0) ? corner : -1));
    const status = library.lend(bytesOf(points), (first) =>
      library.lend(bytesOf(indices), (second) =>
        library.c.hangtime_level_from_doubles(first, points.length / 3, second, indices.length / 3, library.result),
      ),
    );
    library.check(status, "Cannot make the level");
    return new Level(library, library.integer(library.result));
  }

  loadLevel(bytes) {
    const library = this.#library;
    return new Level(library, library.open(library.c.hangtime_level_load, bytesOf(bytes, "A level"), "the level"));
  }
}

function threes(values, name) {
  const flat = Array.isArray(values) ? values.flat() : values;
  if (typeof flat !== "object" || flat?.length % 3 !== 0) refuse(`Give the ${name} as numbers, three to each.`);
  return Float64Array.from(flat);
}

async function read(source, name) {
  if (typeof source !== "string" && !(source instanceof URL)) return bytesOf(source, name);
  const isPath = !/^(https?|data|blob):/.test(source);
  if (isPath && globalThis.process?.versions?.node) {
    const files = "node:fs/promises"; // in a variable, so that bundlers leave it alone
    const { readFile } = await import(/* @vite-ignore */ /* webpackIgnore: true */ files);
    return readFile(String(source).startsWith("file:") ? new URL(source) : source);
  }
  const response = await fetch(source);
  if (!response.ok) throw new HangtimeError("wrong-data", `Cannot fetch ${source}: status ${response.status}.`);
  return new Uint8Array(await response.arrayBuffer());
}

export async function load({
  wasm = new URL("./hangtime.wasm", import.meta.url),
  moves = new URL("./moves.bin", import.meta.url),
  level = new URL("./level.bin", import.meta.url),
} = {}) {
  const [code, ...data] = await Promise.all([read(wasm, "wasm"), read(moves, "moves"), level && read(level, "level")]);
  if (!WebAssembly.validate(code)) {
    throw new HangtimeError("damaged-data", "Cannot load hangtime.wasm: it is cut short or not WebAssembly; copy it again.");
  }
  const { instance } = await WebAssembly.instantiate(code);
  return new Hangtime(new Library(instance), ...data);
}

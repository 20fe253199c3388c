// How far along its route a runner has come. Distances are metres along that route.

const WINDOW = 14; // within which a runner is looked for, so that bends cannot be skipped
const WIDEST_GATE = 4;
const BEHIND_GATE = 1.2;
const CAMERA_LEAD = 6.5;

export class Course {
  #route;

  constructor(route) {
    this.#route = route;
    this.medals = route.medals;
    this.gateShares = route.gates.map((gate) => this.#shareAt(gate));
    this.reset();
  }

  reset() {
    this.clock = 0;
    this.gate = 0;
    this.along = this.#route.gates[0];
  }

  get isFinished() {
    return this.gate === this.#route.gates.length - 1;
  }

  get share() {
    return this.#shareAt(this.along);
  }

  /** In which the next few metres lie. */
  get heading() {
    return this.#headingBetween(this.along - 0.5, this.along + CAMERA_LEAD);
  }

  /** The position and heading to start again from. */
  backToGate() {
    this.along = this.#route.gates[this.gate] - BEHIND_GATE;
    const [x, y, z] = this.#point(this.along);
    return [[x, y + 0.1, z], this.#headingBetween(this.along - 0.3, this.along + 0.3)];
  }

  /** Call it on every frame. */
  passesGate([x, , z]) {
    const { spacing, points, gates } = this.#route;
    const first = Math.max(Math.round((this.along - WINDOW) / spacing), 0);
    const nearby = points.slice(first, first + Math.round((2 * WINDOW) / spacing));
    const distances = nearby.map((point) => Math.hypot(point[0] - x, point[2] - z));
    const off = Math.min(...distances);
    const mark = (first + distances.indexOf(off)) * spacing;
    const [markX, , markZ] = this.#point(mark);
    const way = this.#headingBetween(mark - spacing, mark + spacing);
    const beyond = (x - markX) * Math.sin(way) + (z - markZ) * Math.cos(way);
    this.along = mark + Math.max(Math.min(beyond, spacing), -spacing);
    const passes = this.along >= gates[this.gate + 1] && off < WIDEST_GATE;
    if (passes) this.gate++;
    return passes;
  }

  /** The input of a player who follows the route and jumps a quarter of a second before each edge. */
  pilot({ position: [x, , z], velocity, topSpeed, jumping }) {
    const { spacing, paces, jumps } = this.#route;
    const speed = Math.hypot(velocity[0], velocity[2]);
    const [goalX, , goalZ] = this.#point(this.along + 1.5 + 0.45 * speed);
    const here = Math.max(Math.floor(this.along / spacing), 0);
    const pace = Math.min(topSpeed, ...paces.slice(here, here + 1 + Math.ceil((0.6 * speed) / spacing)));
    const scale = pace / topSpeed / (Math.hypot(goalX - x, goalZ - z) || 1);
    const isDue = ({ edge, length, rise }) =>
      edge - this.along > -0.3 * length && edge - this.along < Math.max(0.25 * speed, 0.7) + (rise > 0.2 ? 0.6 : 0);
    const triesAgain = speed < 0.4 && !jumping && Math.random() < 0.02;
    return { stick: [scale * (goalX - x), scale * (goalZ - z)], jump: jumps.some(isDue) && !triesAgain };
  }

  #shareAt(along) {
    const { gates } = this.#route;
    return Math.min(Math.max((along - gates[0]) / (gates.at(-1) - gates[0]), 0), 1);
  }

  /** Beyond each end, the route goes straight on. */
  #point(along) {
    const { spacing, points } = this.#route;
    const before = Math.min(Math.max(Math.floor(along / spacing), 0), points.length - 2);
    const share = along / spacing - before;
    return points[before].map((value, axis) => value + share * (points[before + 1][axis] - value));
  }

  #headingBetween(from, to) {
    const start = this.#point(from);
    const end = this.#point(to);
    return Math.atan2(end[0] - start[0], end[2] - start[2]);
  }
}

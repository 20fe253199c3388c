// The camera behind the runner.
import { MathUtils, Vector3 } from "three";

const DISTANCE = 4.6; // metres
const PITCH = 0.26; // radians
const ABOVE_FLOOR = 1.4;
const CLEARANCE = 0.3; // between the eye and a wall
const LEASH = 0.55; // the share of a sideways run that swings the camera round
const LOOK_RATE = 2.4; // radians a second

function eased(halfLife, dt) {
  return 1 - 0.5 ** (dt / halfLife);
}

export class Chase {
  #camera;
  #level;
  #focus = new Vector3();
  #yaw = 0;
  #floor = 0;
  #room = DISTANCE;
  #rush = 0;

  constructor(camera, level) {
    this.#camera = camera;
    this.#level = level;
  }

  /** From a stick's [right, forward] on the screen to [x, z]. */
  toWorld([right, forward]) {
    const sine = Math.sin(this.#yaw);
    const cosine = Math.cos(this.#yaw);
    return [forward * sine - right * cosine, forward * cosine + right * sine];
  }

  cutTo({ position, heading }) {
    this.#floor = position[1];
    this.#focus.fromArray(position).y += ABOVE_FLOOR;
    this.#yaw = heading;
    this.#room = DISTANCE;
  }

  /** While it runs, or `insists`, it turns to the heading `way`. With null it trails behind. */
  follow(dt, character, way, look, insists) {
    const [x, height, z] = character.centreOfMass;
    const [velocityX, , velocityZ] = character.velocity;
    const speed = Math.hypot(velocityX, velocityZ);
    if (!character.jumping) this.#floor = character.position[1];
    const floor = MathUtils.clamp(this.#floor, height - 2.2, height + 1);
    this.#focus.x += (x - this.#focus.x) * eased(0.06, dt);
    this.#focus.z += (z - this.#focus.z) * eased(0.06, dt);
    if (character.position[1] > this.#floor - 0.1 || this.#level.floorBelow([x, height, z]) !== null) {
      this.#focus.y += (floor + ABOVE_FLOOR - this.#focus.y) * eased(0.14, dt);
    }

    this.#yaw -= LOOK_RATE * look * dt;
    if (way === null) {
      this.#yaw += (LEASH * dt * (velocityX * Math.cos(this.#yaw) - velocityZ * Math.sin(this.#yaw))) / DISTANCE;
    } else if (!look) {
      const turn = Math.atan2(Math.sin(way - this.#yaw), Math.cos(way - this.#yaw));
      this.#yaw += turn * (insists ? eased(0.4, dt) : eased(0.16, dt * Math.min(speed / 3, 1)));
    }
    this.#rush += (Math.min(speed / 6, 1) ** 2 - this.#rush) * eased(0.3, dt);
    this.#aim(dt);
  }

  /** In at once where a wall is in the way, and out again gently. */
  #aim(dt) {
    const camera = this.#camera;
    const back = new Vector3().setFromSphericalCoords(1, Math.PI / 2 - PITCH, this.#yaw + Math.PI);
    const furthest = this.#focus.clone().addScaledVector(back, DISTANCE + CLEARANCE);
    const free = (DISTANCE + CLEARANCE) * this.#level.firstHit(this.#focus.toArray(), furthest.toArray()) - CLEARANCE;
    this.#room = Math.max(Math.min(free, this.#room + (free - this.#room) * eased(0.25, dt)), 0.05);
    camera.position.copy(this.#focus).addScaledVector(back, this.#room);
    camera.lookAt(this.#focus);
    camera.fov = (camera.aspect < 1 ? 68 : 50) + 6 * this.#rush;
    camera.updateProjectionMatrix();
  }
}

// The rules of the page: waiting, racing, falling and finishing, and a demonstration while nobody plays.
import { Chase } from "./chase.js";
import { Course } from "./course.js";
import { Hud } from "./hud.js";

const IDLE_TIME = 30; // seconds
const FALL_TIME = 0.55;
const LEAST_RESULT_TIME = 1.5;
const DEMONSTRATION_RESULT_TIME = 4;
const FACING_THE_WINNER = 2.7; // radians round from behind
const AT_REST = { stick: [0, 0], jump: false };

export class Game {
  #character;
  #level;
  #floor;
  #chase;
  #course;
  #hud;
  #state; // "welcome", "playing" or "finished"
  #isDemonstration = false;
  #idleFor = 0;
  #downFor = null;
  #finishedFor = 0;
  #wasJumpHeld = false;

  constructor(character, level, camera, setting) {
    this.#character = character;
    this.#level = level;
    this.#floor = setting.floor;
    this.#chase = new Chase(camera, level);
    this.#course = setting.course && new Course(setting.course);
    this.#hud = new Hud(setting.title, this.#course);
    this.#restart();
  }

  update(dt, input) {
    this.#attend(dt, input);
    const course = this.#course;
    const character = this.#character;
    let wish = { stick: this.#chase.toWorld(input.stick), jump: input.jump && this.#state === "playing" };
    if (this.#isDemonstration) wish = course.pilot(character);
    if (course?.isFinished) wish = AT_REST;

    const events = character.step(dt, wish);

    this.#recover(dt, events);
    if (course) this.#race(dt, input);
    const way = course && course.heading + (course.isFinished ? FACING_THE_WINNER : 0);
    this.#chase.follow(dt, character, way, input.look, course?.isFinished);
    this.#hud.show(this.#state, input.device);
    this.#wasJumpHeld = input.jump;
  }

  #attend(dt, input) {
    this.#idleFor = input.isActive ? 0 : this.#idleFor + dt;
    if (input.restarts || (input.isActive && this.#isDemonstration)) this.#restart();
    const isPressed = input.jump && !this.#wasJumpHeld;
    if (this.#state === "welcome" && (isPressed || input.stick.some(Boolean))) this.#state = "playing";
    if (this.#course && this.#idleFor > IDLE_TIME && !this.#isDemonstration) this.#restart(true);
  }

  #recover(dt, events) {
    const isUnder = this.#character.centreOfMass[1] < this.#floor;
    if (this.#downFor === null && !isUnder && !events.some((event) => event.kind === "fall")) return;
    this.#downFor = (this.#downFor ?? 0) + dt;
    if (this.#downFor > FALL_TIME) this.#respawn();
  }

  #race(dt, input) {
    const course = this.#course;
    if (course.isFinished) {
      this.#finishedFor += dt;
      const isPressed = input.jump && !this.#wasJumpHeld && this.#finishedFor > LEAST_RESULT_TIME;
      const isOver = this.#isDemonstration ? this.#finishedFor > DEMONSTRATION_RESULT_TIME : isPressed;
      if (isOver) this.#restart(this.#isDemonstration);
      return;
    }
    if (this.#state === "playing") course.clock += dt;
    if (this.#downFor !== null || !course.passesGate(this.#character.position) || this.#isDemonstration) return;
    if (course.isFinished) {
      this.#state = "finished";
      this.#hud.showResult();
    } else {
      this.#hud.announce("Checkpoint");
    }
  }

  #restart(isDemonstration = false) {
    this.#state = "welcome";
    this.#isDemonstration = isDemonstration;
    this.#finishedFor = 0;
    this.#course?.reset();
    this.#respawn();
  }

  #respawn() {
    const [position, heading] = this.#course?.backToGate() ?? [this.#level.start, this.#level.startHeading];
    this.#character.place(position, heading);
    this.#chase.cutTo(this.#character);
    this.#downFor = null;
  }
}

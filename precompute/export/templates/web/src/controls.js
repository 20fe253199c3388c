// Keys, pads and touch as one input.

const KEYS = {
  forward: ["KeyW", "ArrowUp"],
  back: ["KeyS", "ArrowDown"],
  left: ["KeyA", "ArrowLeft"],
  right: ["KeyD", "ArrowRight"],
  walk: ["ShiftLeft", "ShiftRight"],
  jump: ["Space"],
  lookLeft: ["KeyQ"],
  lookRight: ["KeyE"],
  plan: ["KeyH"],
  restart: ["KeyR"],
};
const PAD_BUTTONS = { jump: 0, restart: 3, plan: 4, forward: 12, back: 13, left: 14, right: 15 }; // standard mapping
const DEAD_ZONE = 0.2;
const WALK = 0.23; // of the top speed
const THUMB_REACH = 50; // pixels

export class Controls {
  #keys = new Set();
  #tapped = new Set(); // actions since the last frame, which may be over already
  #heldBefore = new Set();
  #thumb = null;
  #jumpFinger = null;
  #device = matchMedia("(pointer: coarse)").matches ? "touch" : "keys";

  constructor(canvas) {
    addEventListener("keydown", (event) => this.#press(event));
    addEventListener("keyup", (event) => this.#keys.delete(event.code));
    addEventListener("blur", () => this.#keys.clear());
    canvas.addEventListener("pointerdown", (event) => this.#touch(event));
    addEventListener("pointermove", (event) => this.#drag(event));
    addEventListener("pointerup", (event) => this.#lift(event));
    addEventListener("pointercancel", (event) => this.#lift(event));
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    for (const action of ["plan", "restart"]) {
      document.getElementById(action).addEventListener("pointerdown", () => this.#tapped.add(action));
    }
  }

  /** Once a frame. The stick is [right, forward] on the screen, and `look` is positive to the right. */
  read() {
    const held = new Set(this.#tapped);
    this.#tapped.clear();
    for (const [action, codes] of Object.entries(KEYS)) {
      if (codes.some((code) => this.#keys.has(code))) held.add(action);
    }
    if (this.#jumpFinger !== null) held.add("jump");
    const pad = this.#readPads(held);
    const axis = (more, less) => held.has(more) - held.has(less);
    const digital = shortened([axis("right", "left"), axis("forward", "back")], held.has("walk") ? WALK : 1);
    const stick = [this.#thumb?.stick, pad.stick].find((analogue) => analogue?.some(Boolean)) ?? digital;
    const look = pad.look || axis("lookRight", "lookLeft");
    const isNew = (action) => held.has(action) && !this.#heldBefore.has(action);
    const input = {
      stick,
      look,
      jump: held.has("jump"),
      togglesPlan: isNew("plan"),
      restarts: isNew("restart"),
      isActive: held.size > 0 || stick.some(Boolean) || look !== 0,
      device: this.#device,
    };
    this.#heldBefore = held;
    return input;
  }

  #readPads(held) {
    const sticks = { stick: [0, 0], look: 0 };
    for (const pad of connectedPads()) {
      const pressed = Object.keys(PAD_BUTTONS).filter((action) => pad.buttons[PAD_BUTTONS[action]]?.pressed);
      const [leftX = 0, leftY = 0, rightX = 0] = pad.axes;
      const stick = beyondDeadZone([leftX, -leftY]);
      const [look] = beyondDeadZone([pad.mapping === "standard" ? rightX : 0, 0]); // or it may be a trigger
      if (pressed.length || stick.some(Boolean) || look) {
        pressed.forEach((action) => held.add(action));
        Object.assign(sticks, { stick, look });
        this.#device = "pad";
      }
    }
    return sticks;
  }

  #press(event) {
    const action = Object.keys(KEYS).find((name) => KEYS[name].includes(event.code));
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.#keys.add(event.code);
    this.#tapped.add(action);
    this.#device = "keys";
  }

  /** The left half of the screen is a stick, centred where the thumb lands. The right half jumps. */
  #touch({ pointerType, pointerId, clientX, clientY }) {
    if (pointerType === "mouse") return;
    this.#device = "touch";
    if (clientX < innerWidth / 2) {
      this.#thumb = { pointerId, x: clientX, y: clientY, stick: [0, 0] };
    } else {
      this.#jumpFinger = pointerId;
      this.#tapped.add("jump");
    }
    this.#showFingers();
  }

  #drag({ pointerId, clientX, clientY }) {
    const thumb = this.#thumb;
    if (thumb?.pointerId !== pointerId) return;
    thumb.stick = beyondDeadZone([(clientX - thumb.x) / THUMB_REACH, (thumb.y - clientY) / THUMB_REACH]);
    this.#showFingers();
  }

  #lift({ pointerId }) {
    if (this.#thumb?.pointerId === pointerId) this.#thumb = null;
    if (this.#jumpFinger === pointerId) this.#jumpFinger = null;
    this.#showFingers();
  }

  #showFingers() {
    const thumb = this.#thumb;
    const base = document.getElementById("thumbstick");
    const [right, forward] = thumb?.stick ?? [0, 0];
    base.style.left = thumb ? `${thumb.x}px` : "";
    base.style.top = thumb ? `${thumb.y}px` : "";
    base.firstElementChild.style.translate = `${right * THUMB_REACH}px ${-forward * THUMB_REACH}px`;
    document.getElementById("jump").classList.toggle("held", this.#jumpFinger !== null);
  }
}

function connectedPads() {
  try {
    return [...navigator.getGamepads()].filter(Boolean);
  } catch {
    return []; // plain HTTP, or a frame that may not use pads
  }
}

function shortened(stick, most) {
  return stick.map((part) => part * Math.min(most / (Math.hypot(...stick) || 1), 1));
}

/** Round, so that it bends no direction. */
function beyondDeadZone(stick) {
  return shortened(stick, Math.min(Math.max(Math.hypot(...stick) - DEAD_ZONE, 0) / (1 - DEAD_ZONE), 1));
}

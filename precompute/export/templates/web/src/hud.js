// The text over the picture. style.css shows and hides its parts by the body's state and device.

const element = (id) => document.getElementById(id);

function clockText(seconds, decimals) {
  const whole = Math.floor(seconds * 10 ** decimals + 1e-6) / 10 ** decimals;
  return `${Math.floor(whole / 60)}:${whole % 60 < 10 ? "0" : ""}${(whole % 60).toFixed(decimals)}`;
}

export function showFailure(error) {
  console.error(error);
  element("progress").textContent = `The game could not start. ${error.message}`;
}

export class Hud {
  #course;
  #storageKey;
  #best = Infinity;

  constructor(title, course) {
    this.#course = course;
    this.#storageKey = `hangtime/1/best/${title}`;
    element("title").textContent = title;
    element("race").hidden = !course;
    if (!course) return;
    for (const share of course.gateShares) {
      element("track").appendChild(document.createElement("i")).style.left = `${100 * share}%`;
    }
    try {
      this.#best = Number(localStorage.getItem(this.#storageKey)) || Infinity;
    } catch {
      // Storage is switched off, so the best time lasts only for this visit.
    }
    this.#showGoal();
  }

  show(state, device) {
    Object.assign(document.body.dataset, { state, device });
    if (!this.#course) return;
    element("clock").textContent = clockText(this.#course.clock, 1);
    element("marker").style.left = `${100 * this.#course.share}%`;
  }

  announce(text) {
    element("toast").textContent = text;
    element("toast").animate({ opacity: [0, 1, 1, 0], offset: [0, 0.1, 0.75, 1] }, 1400);
  }

  showResult() {
    const { clock, medals } = this.#course;
    const medal = Object.keys(medals).find((name) => clock <= medals[name]);
    element("medal").textContent = medal ? `${medal} medal` : "Finished";
    element("time").textContent = clockText(clock, 2);
    element("verdict").textContent = clock < this.#best ? "Your best yet" : `Best ${clockText(this.#best, 2)}`;
    this.#best = Math.min(this.#best, clock);
    try {
      localStorage.setItem(this.#storageKey, this.#best);
    } catch {
      // As above.
    }
    this.#showGoal();
  }

  #showGoal() {
    const best = this.#best < Infinity ? ` · Best ${clockText(this.#best, 1)}` : "";
    element("goal").textContent = `Gold ${clockText(this.#course.medals.gold, 0)}${best}`;
  }
}

import { load } from "../hangtime.js";
import setting from "../setting.json";
import { Controls } from "./controls.js";
import { loadFigure } from "./figure.js";
import { Game } from "./game.js";
import { showFailure } from "./hud.js";
import { PlanMarks } from "./plan.js";
import { loadStage } from "./stage.js";

const LONGEST_FRAME = 0.1; // seconds; a slower device plays in slow motion

async function start() {
  const canvas = document.querySelector("canvas");
  const hangtime = await load();
  const [stage, figure] = await Promise.all([loadStage(canvas, setting), loadFigure(hangtime.jointNames)]);
  const character = hangtime.character();
  const game = new Game(character, hangtime.level, stage.camera, setting);
  const controls = new Controls(canvas);
  const plan = new PlanMarks();
  stage.scene.add(figure.object, plan);
  window.hangtime = Object.assign(hangtime, { player: character }); // for the console

  let before = null;
  stage.renderer.setAnimationLoop((now) => {
    const elapsed = Math.max(now - (before ?? now), 0) / 1000;
    const dt = Math.min(elapsed, LONGEST_FRAME);
    before = now;
    const input = controls.read();
    game.update(dt, input);
    figure.pose(character);
    if (input.togglesPlan) plan.visible = !plan.visible;
    if (plan.visible) plan.follow(character);
    stage.draw(elapsed, character.centreOfMass);
  });
}

start().catch(showFailure);

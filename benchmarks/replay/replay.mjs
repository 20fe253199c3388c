// node replay.mjs EXPORT SCRIPT [POSITIONS EVENTS]: plays a script of script.py and prints the seconds a step took.
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const KINDS = ["footfall", "take-off", "touchdown", "fall"];
const FEET = ["left", "right", "both"];
const COLUMNS = 9;

const [folder, scriptFile, positionsFile, eventsFile] = process.argv.slice(2);
const { load } = await import(pathToFileURL(`${folder}/hangtime.js`));
const hangtime = await load();
const script = new Float64Array(new Uint8Array(readFileSync(scriptFile)).buffer);
const frames = Array.from({ length: script.length / COLUMNS }, (_, frame) => {
  const [dt, stickX, stickZ, jump, places, x, y, z, heading] = script.subarray(frame * COLUMNS);
  return { dt, input: { stick: [stickX, stickZ], jump }, places, position: [x, y, z], heading };
});

function play(watch) {
  const character = hangtime.character();
  frames.forEach(({ dt, input, places, position, heading }, frame) => {
    if (places) character.place(position, heading);
    const events = character.step(dt, input);
    watch(frame, character.positions, events);
  });
}

if (positionsFile) {
  const positions = new Float64Array(frames.length * 3 * hangtime.parents.length);
  const rows = [];
  play((frame, pose, events) => {
    positions.set(pose, frame * pose.length);
    for (const { kind, foot, time, position, speed } of events) {
      rows.push(KINDS.indexOf(kind), FEET.indexOf(foot), time, ...position, speed);
    }
  });
  writeFileSync(positionsFile, positions);
  writeFileSync(eventsFile, Float64Array.from(rows));
} else {
  play(() => {}); // node optimises the module only once it has run for a while
  const start = process.cpuUsage();
  play(() => {});
  const { user, system } = process.cpuUsage(start);
  console.log((user + system) / 1e6 / frames.length);
}

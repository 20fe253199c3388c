// node wrapper.mjs EXPORT: checks hangtime.js in an export of the park, and prints a character for Python to compare.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const folder = process.argv[2];
const { load, HangtimeError } = await import(pathToFileURL(`${folder}/hangtime.js`));
const refuses = (code, action) => assert.throws(action, (error) => error instanceof HangtimeError && error.code === code);
const hangtime = await load();

const character = hangtime.character({ level: null, position: [1, 0, 2], heading: 0.5, gravity: 12 });
Object.assign(character, { topSpeed: 5, jumpHeight: 0.8, landingHelp: 0.5 });
const atRest = character.positions;
const copyAtRest = atRest.slice();
character.step(1.5, { stick: [1, 0] });
assert.deepEqual(atRest, copyAtRest);
const saved = character.save();

for (const input of [{ stick: [NaN, 0] }, { stick: [0] }, { stick: ["1", 0] }, { stick: null }]) {
  refuses("bad-argument", () => character.step(0.1, input));
}
refuses("bad-argument", () => character.step());
refuses("bad-argument", () => character.place([0, 0]));
refuses("bad-argument", () => (character.gravity = 0));
refuses("bad-argument", () => character.restore("text"));
refuses("damaged-data", () => character.restore(saved.subarray(0, 99)));
refuses("bad-level", () => hangtime.createLevel([0, 0, 0, 1, 0, 0, 0, 0, 1], [0, 1, 2.5]));
refuses("bad-argument", () => hangtime.createLevel([0, 0], [0, 1, 2]));
refuses("wrong-data", () => hangtime.loadLevel(saved));
assert.deepEqual(character.save(), saved);

await assert.rejects(load({ moves: readFileSync(`${folder}/moves.bin`).subarray(0, 5000) }), { code: "damaged-data" });
await assert.rejects(load({ moves: `${folder}/level.bin` }), { code: "wrong-data" });
await assert.rejects(load({ wasm: `${folder}/level.bin` }), { code: "damaged-data" });
const other = await load({ level: null });
assert.equal(other.level, null);
refuses("bad-argument", () => other.character({ level: hangtime.level }));

const raised = hangtime.createLevel([[-9, 2, -9], [9, 2, -9], [0, 2, 9]], new Uint16Array([0, 1, 2]));
assert.equal(raised.floorBelow([0, 5, 0]), 2);
assert.equal(raised.floorBelow([50, 5, 0]), null);
assert.equal(raised.firstHit([0, 3, 0], [0, -1, 0]), 0.25);
assert.equal(hangtime.character({ level: raised, position: [0, 2, 0] }).position[1], 2);
assert.ok(Math.abs(hangtime.character().position[2] - hangtime.level.start[2]) < 0.1);

const crowd = Array.from({ length: 300 }, () => hangtime.character({ level: null })); // the memory grows
const twin = crowd.pop();
crowd.forEach((one) => one.free());
crowd[0].free();
refuses("bad-argument", () => crowd[0].step(0.1));
twin.restore(saved);
assert.deepEqual(twin.positions, character.positions);
assert.equal(twin.step(0.4, { stick: [1, 0], jump: true }), twin.events);

const names = `positions rotations localRotations events position centreOfMass velocity groundForce heading grounded
  jumping footprints arc gravity topSpeed jumpHeight landingHelp`.split(/\s+/);
const plain = (value) => (ArrayBuffer.isView(value) ? [...value] : value);
const read = Object.fromEntries(names.map((name) => [name, plain(twin[name])]));
console.log(JSON.stringify({ ...read, jointNames: hangtime.jointNames, parents: hangtime.parents }));

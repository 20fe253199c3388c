// node demonstration.mjs EXPORT: the page's own pilot runs its course. Prints the seconds that it took.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const folder = process.argv[2];
const { load } = await import(pathToFileURL(`${folder}/hangtime.js`));
const { Course } = await import(pathToFileURL(`${folder}/src/course.js`));
const course = new Course(JSON.parse(readFileSync(`${folder}/setting.json`)).course);
const character = (await load()).character();
character.place(...course.backToGate());
let falls = 0;
for (; !course.isFinished && course.clock < 200; course.clock += 1 / 60) {
  if (character.step(1 / 60, course.pilot(character)).some((event) => event.kind === "fall")) {
    character.place(...course.backToGate());
    falls++;
  }
  course.passesGate(character.position);
}
console.log(JSON.stringify({ seconds: course.clock, falls, along: course.along, medals: course.medals }));

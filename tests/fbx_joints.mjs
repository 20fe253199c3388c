// Prints, as JSON, where three.js puts an FBX file's bones in each frame of its longest animation.
// usage: node fbx_joints.mjs THREE_FOLDER FILE FPS
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [folder, file, fps] = process.argv.slice(2);
const load = (path) => import(pathToFileURL(`${folder}/${path}`));
const { AnimationMixer, LoopOnce, Vector3 } = await load("build/three.module.js");
const { FBXLoader } = await load("examples/jsm/loaders/FBXLoader.js");
console.warn = () => {};

const scene = new FBXLoader().parse(new Uint8Array(readFileSync(file)).buffer, "");
const clip = scene.animations.reduce((a, b) => (b.tracks.length > a.tracks.length ? b : a));
const mixer = new AnimationMixer(scene);
const action = mixer.clipAction(clip).setLoop(LoopOnce).play();
action.clampWhenFinished = true;
const bones = {};
for (let frame = 0; frame <= Math.round(clip.duration * fps); frame++) {
  mixer.setTime(frame / fps);
  scene.updateMatrixWorld(true);
  scene.traverse((node) => {
    if (node.isBone) (bones[node.name] ??= [])[frame] = node.getWorldPosition(new Vector3()).toArray();
  });
}
console.log(JSON.stringify(bones));

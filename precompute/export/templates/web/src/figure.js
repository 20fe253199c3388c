// All that a three.js game needs to show a character: load character.glb, and copy the pose onto its bones.
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

export async function loadFigure(jointNames) {
  const gltf = await new GLTFLoader().loadAsync(new URL("../character.glb", import.meta.url).href);
  // The loader changes names that hold a colon, a dot or a space, so look them up in the file itself.
  const nodes = await gltf.parser.getDependencies("node");
  const bones = jointNames.map((name) => nodes[gltf.parser.json.nodes.findIndex((node) => node.name === name)]);
  gltf.scene.traverse((part) => {
    part.castShadow = true;
    part.frustumCulled = false; // its bounds stay at the origin
    part.material?.emissive.copy(part.material.color).multiplyScalar(part.geometry.attributes.color ? 0 : 0.16);
    if (part.material) part.material.emissiveMap = part.material.map;
  });
  return {
    object: gltf.scene,
    pose({ positions, localRotations }) {
      bones[0].position.fromArray(positions);
      bones.forEach((bone, joint) => bone.quaternion.fromArray(localRotations, 4 * joint));
    },
  };
}

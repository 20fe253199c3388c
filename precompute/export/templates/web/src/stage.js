// The picture: the renderer, the light, the sky and the level.
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { groundMaterial, levelMaterial } from "./materials.js";

const SHADOW_REACH = 16; // metres round the runner
const SHADOW_PIXELS = 2048;
const SLOW_FRAME = 1 / 28; // seconds; a phone that saves power gives 30 frames a second
const LEAST_PIXEL_RATIO = 0.75;
// There is no level.glb for the endless floor.
const MODELS = import.meta.glob(["../level.glb", "../scenery.glb"], { query: "?url", import: "default", eager: true });

export async function loadStage(canvas, setting) {
  const model = async (name) => (await new GLTFLoader().loadAsync(MODELS[`../${name}.glb`])).scene;
  const [scenery, level] = await Promise.all([model("scenery"), setting.ground === "grid" ? null : model("level")]);
  return new Stage(canvas, setting, scenery, level);
}

class Stage {
  scene = new THREE.Scene();
  camera = new THREE.PerspectiveCamera(50, 1, 0.15, 700);
  #sun = new THREE.DirectionalLight(new THREE.Color(0.7, 0.62, 0.34), Math.PI);
  #towardsSun;
  #scenery;
  #ground = null;
  #time = { value: 0 };
  #pixelRatio = Math.min(devicePixelRatio, 2);
  #slowness = 0;

  constructor(canvas, setting, scenery, level) {
    this.renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
    this.renderer.shadowMap.enabled = true;
    const haze = new THREE.Color().setRGB(...setting.haze, THREE.SRGBColorSpace);
    this.scene.background = haze;
    this.scene.fog = new THREE.Fog(haze, -0.1 * setting.hazeDistance, 0.75 * setting.hazeDistance);
    this.#light(setting);
    this.#surround(scenery);
    if (setting.ground !== "none") this.#spreadGround(setting);
    level?.traverse((part) => {
      if (!part.isMesh) return;
      part.material = levelMaterial(part.material, part.geometry);
      part.castShadow = part.userData.castsShadows;
      part.receiveShadow = true;
    });
    if (level) this.scene.add(level);
    this.#resize();
    addEventListener("resize", () => this.#resize());
  }

  /** `elapsed` is the seconds since the last frame, and `centre` is where shadows are wanted. */
  draw(elapsed, centre) {
    this.#time.value = (this.#time.value + elapsed) % 3600;
    this.#keepUp(elapsed);
    this.#scenery.position.copy(this.camera.position);
    this.#ground?.position.setX(this.camera.position.x).setZ(this.camera.position.z);
    this.#aimSun(new THREE.Vector3(...centre));
    this.renderer.render(this.scene, this.camera);
  }

  #light(setting) {
    this.#towardsSun = new THREE.Vector3(...setting.sun);
    const { shadow } = this.#sun;
    this.#sun.castShadow = true;
    shadow.mapSize.setScalar(SHADOW_PIXELS);
    Object.assign(shadow.camera, { left: -SHADOW_REACH, right: SHADOW_REACH, top: SHADOW_REACH, bottom: -SHADOW_REACH });
    Object.assign(shadow, { normalBias: 0.03, bias: -0.0002, radius: 1.5 });
    shadow.camera.far = 120;
    const sky = new THREE.HemisphereLight(new THREE.Color(0.4, 0.44, 0.62), new THREE.Color(0.48, 0.42, 0.58), Math.PI);
    this.scene.add(sky, this.#sun, this.#sun.target);
  }

  /** In whole texels of the shadow map, or the edges of shadows would crawl. */
  #aimSun(centre) {
    const texel = (2 * SHADOW_REACH) / SHADOW_PIXELS;
    const turn = this.#sun.shadow.camera.quaternion;
    centre.applyQuaternion(turn.clone().invert()).divideScalar(texel).round().multiplyScalar(texel).applyQuaternion(turn);
    this.#sun.target.position.copy(centre);
    this.#sun.position.copy(centre).addScaledVector(this.#towardsSun, 60);
  }

  /** The sky and then the hills are painted first, and travel with the eye. */
  #surround(scenery) {
    const paint = { vertexColors: true, fog: false, depthTest: false, side: THREE.DoubleSide };
    scenery.children.forEach((layer, order) => {
      layer.material = new THREE.MeshBasicMaterial(paint);
      layer.renderOrder = order - scenery.children.length;
      layer.frustumCulled = false;
    });
    this.#scenery = scenery;
    this.scene.add(scenery);
  }

  #spreadGround({ ground, floor, hazeDistance }) {
    const disc = new THREE.RingGeometry(0, 2 * hazeDistance, 24, 24).rotateX(-Math.PI / 2);
    this.#ground = new THREE.Mesh(disc, groundMaterial(ground, this.#time));
    this.#ground.position.y = floor;
    this.#ground.receiveShadow = true;
    this.#ground.renderOrder = 1;
    this.scene.add(this.#ground);
  }

  /** Fewer pixels for a device that stays slow. */
  #keepUp(elapsed) {
    this.#slowness = Math.max(this.#slowness + (elapsed > SLOW_FRAME ? 1 : -1), 0);
    if (this.#slowness > 45 && this.#pixelRatio > LEAST_PIXEL_RATIO) {
      this.#pixelRatio = Math.max(0.75 * this.#pixelRatio, LEAST_PIXEL_RATIO);
      this.#slowness = 0;
      this.#resize();
    }
  }

  #resize() {
    this.renderer.setPixelRatio(this.#pixelRatio);
    this.renderer.setSize(innerWidth, innerHeight, false);
    this.camera.aspect = innerWidth / innerHeight;
  }
}

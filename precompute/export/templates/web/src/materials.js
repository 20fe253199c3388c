// Lambert materials whose colour is worked out for each pixel: tiles and boards, water, and the endless floor.
import { MeshLambertMaterial } from "three";

// `cell.xy` counts the cells of a grid. Each holds a rectangle, which fills `cell.zw` of it.
const RECTANGLES = `
  float inRectangle(vec4 cell) {
    vec2 pixel = fwidth(cell.xy) + 1e-5;
    vec2 gap = 1.0 - cell.zw;
    vec2 width = max(gap, pixel);
    vec2 fromLine = abs(fract(cell.xy + 0.5) - 0.5);
    vec2 onLine = saturate((0.5 * width - fromLine) / pixel + 0.5) * gap / width;
    onLine = mix(onLine, gap, saturate(3.0 * pixel - 0.7));
    return (1.0 - onLine.x) * (1.0 - onLine.y);
  }`;

const GROUNDS = {
  grid: "diffuseColor.rgb = mix(vec3(0.3, 0.5, 0.8), vec3(0.04, 0.2, 0.53), inRectangle(vec4(place.xz, 0.98, 0.98)));",
  water: `
    vec2 at = place.xz + 0.25 * sin(1.3 * place.zx + vec2(0.7, -0.6) * time);
    float swell = sin(dot(at, vec2(1.3, 3.2)) + time) + sin(dot(at, vec2(-2.9, 2.4)) - 0.8 * time)
      + 0.7 * sin(dot(at, vec2(5.2, 1.9)) + 1.3 * time);
    float range = distance(cameraPosition, place);
    float nearness = saturate(1.1 - range / 60.0);
    float mirror = pow(saturate(1.0 - (cameraPosition.y - place.y) / range + 0.014 * swell * nearness), 4.0);
    float crest = saturate(1.0 - abs(swell - 0.9) / (fwidth(swell) + 0.04)) * saturate(sin(dot(at, vec2(2.3, 0.8)) - 0.4 * time));
    diffuseColor.rgb = mix(vec3(0.003, 0.19, 0.42), vec3(0.05, 0.5, 0.7), saturate(mirror + 0.04 * swell));
    diffuseColor.rgb += 0.2 * crest * nearness * nearness;`,
};

/** Adds GLSL before each stage, after the projection, and after the vertex colour is applied. */
function extended(material, { varyings, attributes = "", vertex, fragment, uniforms = {} }) {
  material.customProgramCacheKey = () => fragment;
  material.onBeforeCompile = (shader) => {
    const after = (source, chunk, code) => source.replace(`#include <${chunk}>`, `$&\n${code}`);
    Object.assign(shader.uniforms, uniforms);
    shader.vertexShader = after(after(shader.vertexShader, "common", varyings + attributes), "project_vertex", vertex);
    shader.fragmentShader = after(after(shader.fragmentShader, "common", varyings + RECTANGLES), "color_fragment", fragment);
  };
  return material;
}

export function levelMaterial({ map, alphaTest, side }, geometry) {
  const material = new MeshLambertMaterial({ map, alphaTest, side, vertexColors: true });
  if (map) map.anisotropy = 8;
  if (!geometry.attributes._cell) return material;
  return extended(material, {
    varyings: "varying vec4 cell; varying vec3 ground; varying float dusk;",
    attributes: "attribute vec4 _cell; attribute vec3 _ground; attribute vec2 _finish;",
    // Each layer of paint comes a little nearer the eye, so that it never flickers.
    vertex: `
      cell = _cell;
      ground = _ground;
      dusk = _finish.y;
      gl_Position = projectionMatrix * vec4(mvPosition.xyz * (1.0 - 0.0008 * _finish.x), 1.0);`,
    fragment: "diffuseColor.rgb = mix(mix(ground, diffuseColor.rgb, inRectangle(cell)), vec3(0.16, 0.14, 0.4), dusk);",
  });
}

/** `kind` is "water" or "grid", and `time` a uniform in seconds. */
export function groundMaterial(kind, time) {
  return extended(new MeshLambertMaterial(), {
    uniforms: { time },
    varyings: "uniform float time; varying vec3 place;",
    vertex: "place = (modelMatrix * vec4(position, 1.0)).xyz;",
    fragment: GROUNDS[kind],
  });
}

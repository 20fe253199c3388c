// What the character intends: its next footprints, and the path of its centre of mass.
import { CapsuleGeometry, Group, InstancedMesh, Mesh, MeshBasicMaterial, Object3D, SphereGeometry } from "three";

const MOST_FOOTPRINTS = 8;
const MOST_DOTS = 64;

export class PlanMarks extends Group {
  #footprints;
  #dots;
  #placer = new Object3D();

  constructor() {
    super();
    const sole = new CapsuleGeometry(0.06, 0.17).rotateX(Math.PI / 2).scale(1, 0.15, 1);
    const white = new MeshBasicMaterial({ color: 0xffffff });
    this.#footprints = Array.from({ length: MOST_FOOTPRINTS }, () => new Mesh(sole, white));
    this.#dots = new InstancedMesh(new SphereGeometry(0.025, 8, 6), new MeshBasicMaterial({ color: 0xffc93c }), MOST_DOTS);
    this.#dots.frustumCulled = false;
    this.add(...this.#footprints, this.#dots);
    this.visible = false;
  }

  follow({ footprints, arc }) {
    this.#footprints.forEach((mark, row) => {
      mark.visible = 4 * row < footprints.length;
      if (!mark.visible) return;
      const [x, y, z, heading] = footprints.subarray(4 * row);
      mark.position.set(x, y + 0.03, z);
      mark.rotation.y = heading;
    });
    this.#dots.count = Math.min(arc.length / 3, MOST_DOTS);
    for (let dot = 0; dot < this.#dots.count; dot++) {
      this.#placer.position.fromArray(arc, 3 * dot);
      this.#placer.updateMatrix();
      this.#dots.setMatrixAt(dot, this.#placer.matrix);
    }
    this.#dots.instanceMatrix.needsUpdate = true;
  }
}

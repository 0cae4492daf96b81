import * as three from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { subtract, type Vec3 } from '../../math/vector.ts';
import type { Path } from '../../result/link.ts';
import type { Outline } from '../engine/outline.ts';
import { pathColour } from '../plots/responses.ts';
import type { Point } from '../state/work.ts';
import { colour } from '../ui/theme.ts';

const VIEW_FROM = new three.Vector3(-0.5, -1, 0.62).normalize();
const MARGIN = 1.1;
const TURN_RADIANS = 0.15;

type Layer = three.Mesh | three.LineSegments;

const geometryOf = (positions: Float32Array) =>
  new three.BufferGeometry().setAttribute('position', new three.BufferAttribute(positions, 3));

const faint = (opacity: number) => ({ transparent: true, opacity, depthTest: false });

/** The scene and its paths, drawn with three.js. Coordinates count from `origin`, to suit single precision. */
export class Stage {
  private readonly renderer: three.WebGLRenderer;
  private readonly world = new three.Scene();
  private readonly camera = new three.OrthographicCamera();
  private readonly controls: OrbitControls;
  private readonly faces = new three.Mesh(
    undefined,
    new three.MeshBasicMaterial({ ...faint(0.045), side: three.DoubleSide, forceSinglePass: true }),
  );
  private readonly edges = new three.LineSegments(undefined, new three.LineBasicMaterial(faint(0.8)));
  private readonly clutter = new three.LineSegments(undefined, new three.LineBasicMaterial(faint(0.7)));
  private readonly people = new three.LineSegments(undefined, new three.LineBasicMaterial(faint(0.9)));
  private readonly paths = new three.LineSegments(
    undefined,
    new three.LineBasicMaterial({ ...faint(1), vertexColors: true }),
  );
  private readonly lit = new LineSegments2(undefined, new LineMaterial({ ...faint(1), linewidth: 2 }));
  private origin: Vec3 = [0, 0, 0];
  /** Half the width and half the height of what was last fitted, in metres. */
  private fitted: Point = [1, 1];
  private size: Point = [1, 1];
  private drawingIsDue = false;

  constructor(canvas: HTMLCanvasElement, onViewChange: () => void) {
    this.renderer = new three.WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.addEventListener('change', () => {
      this.redraw();
      onViewChange();
    });
    canvas.addEventListener('webglcontextrestored', () => this.redraw());
    // The wheel and an upright swipe scroll the page, until the view is clicked.
    const engage = (engaged: boolean) => {
      this.controls.enableZoom = engaged;
      canvas.style.touchAction = engaged ? 'none' : 'pan-y';
    };
    engage(false);
    canvas.addEventListener('focus', () => engage(true));
    canvas.addEventListener('blur', () => engage(false));
    [this.faces, this.paths, this.edges, this.clutter, this.people, this.lit].forEach((layer, order) => {
      this.world.add(Object.assign(layer, { renderOrder: order, frustumCulled: false }));
    });
  }

  private replace(layer: Layer, geometry: three.BufferGeometry): void {
    layer.geometry.dispose();
    layer.geometry = geometry;
    this.redraw();
  }

  private local = (point: Vec3) => new three.Vector3(...subtract(point, this.origin));

  private hops = ({ points }: Path) =>
    points.slice(1).flatMap((end, i) => [points[i], end].flatMap((point) => subtract(point, this.origin)));

  showOutline({ min, faces, edges, clutter, people }: Outline): void {
    this.origin = min;
    this.replace(this.faces, geometryOf(faces));
    this.replace(this.edges, geometryOf(edges));
    this.replace(this.clutter, geometryOf(clutter));
    this.replace(this.people, geometryOf(people));
    this.clutter.material.color.set(colour('clutter'));
    this.people.material.color.set(colour('person'));
    this.faces.material.color.set(colour('muted'));
    this.edges.material.color.set(colour('muted'));
  }

  showPaths(paths: Path[], lit: Path[]): void {
    const hops = paths.map(this.hops);
    const tints = paths.flatMap((path, i) => {
      const { order } = path;
      const alpha = (order === 0 ? 1 : Math.max(0.16, 0.62 / order)) * (lit.length > 0 ? 0.25 : 1);
      const tint = [...new three.Color(colour(pathColour(path))).toArray(), alpha];
      return Array.from({ length: hops[i].length / 3 }, () => tint).flat();
    });
    const geometry = geometryOf(new Float32Array(hops.flat()));
    this.replace(this.paths, geometry.setAttribute('color', new three.Float32BufferAttribute(tints, 4)));
    const litHops = lit.flatMap(this.hops);
    this.lit.visible = litHops.length > 0;
    if (this.lit.visible) this.replace(this.lit, new LineSegmentsGeometry().setPositions(litHops));
    this.lit.material.color.set(colour('picked'));
  }

  /** Looks at some points from the usual side. */
  fit(points: Vec3[]): void {
    const { camera, controls } = this;
    const box = new three.Box3().setFromPoints(points.map(this.local));
    const reach = Math.max(box.getSize(new three.Vector3()).length(), 1);
    box.getCenter(controls.target);
    camera.position.copy(controls.target).addScaledVector(VIEW_FROM, 20 * reach);
    Object.assign(camera, { zoom: 1, near: 0, far: 40 * reach });
    controls.update();
    camera.updateMatrixWorld();
    box.applyMatrix4(camera.matrixWorldInverse);
    this.fitted = [Math.max(box.max.x, 0.5), Math.max(box.max.y, 0.5)];
    this.resize(...this.size);
  }

  resize(width: number, height: number): void {
    this.size = [width, height];
    this.renderer.setDrawingBufferSize(width, height, Math.min(devicePixelRatio, 2));
    const top = MARGIN * Math.max(this.fitted[1], (this.fitted[0] * height) / width);
    const right = (top * width) / height;
    Object.assign(this.camera, { left: -right, right, top, bottom: -top }).updateProjectionMatrix();
    this.redraw();
  }

  turn([left, up]: Point): void {
    this.controls.rotateLeft(left * TURN_RADIANS);
    this.controls.rotateUp(up * TURN_RADIANS);
  }

  zoom(factor: number): void {
    this.camera.zoom *= factor;
    this.camera.updateProjectionMatrix();
    this.redraw();
  }

  /** Asks for one drawing at the next frame. Drawing at every change would let a slow graphics card stall the page. */
  private redraw(): void {
    if (this.drawingIsDue) return;
    this.drawingIsDue = true;
    requestAnimationFrame(() => {
      this.drawingIsDue = false;
      this.renderer.render(this.world, this.camera);
    });
  }

  toScreen(point: Vec3): Point {
    this.camera.updateMatrixWorld();
    const { x, y } = this.local(point).project(this.camera);
    return [((1 + x) * this.size[0]) / 2, ((1 - y) * this.size[1]) / 2];
  }

  /** The point at height `z` that is seen at a pixel, unless the view is from the side. */
  toLevel([left, top]: Point, z: number): Point | undefined {
    const caster = new three.Raycaster();
    const pixel = new three.Vector2((2 * left) / this.size[0] - 1, 1 - (2 * top) / this.size[1]);
    caster.setFromCamera(pixel, this.camera);
    if (Math.abs(caster.ray.direction.z) < 0.05) return undefined;
    const level = new three.Plane(new three.Vector3(0, 0, 1), this.origin[2] - z);
    const hit = caster.ray.intersectPlane(level, new three.Vector3());
    return hit ? [hit.x + this.origin[0], hit.y + this.origin[1]] : undefined;
  }
}

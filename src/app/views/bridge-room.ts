import { html, nothing, svg } from 'lit';
import { AppElement, memo } from '../ui/element.ts';
import { card } from '../ui/controls.ts';
import { count, fixed } from '../ui/format.ts';
import { drawInRoom, ROOM, type RoomPath } from './room-bridge.ts';

const STEP_MS = 2800;
const METRES_A_NANOSECOND = 0.299792458;
const EARLIER_SHOWN = 12;

const STEPS = [
  'A random walk leaves the transmitter, and ends anywhere.',
  'It is pinned: each point moves by its share of the miss, so the walk ends at the receiver. This is the bridge.',
  'It is kept only if each point lies in the band along a wall. The points drop onto the walls, and are the bounces.',
];

const line = (kind: string, points: number[][]) =>
  svg`<path class=${kind} d="M${points.map(([x, y]) => `${x},${-y}`).join('L')}" />`;

const dots = (kind: string, points: number[][]) =>
  points.map(([x, y]) => svg`<circle class=${kind} cx=${x} cy=${-y} r="0.07" />`);

function layers({ walk, bridge, bounces }: RoomPath, step: number) {
  if (step === 0) return [line('walk', walk), dots('walk', walk.slice(1))];
  if (step === 1) {
    const shifts = walk.map((point, i) => line('shift', [point, bridge[i]]));
    return [line('walk faded', walk), shifts, line('bridge', bridge), dots('bridge', bridge.slice(1, -1))];
  }
  return [
    line('bridge faded', bridge),
    dots('bridge faded', bridge.slice(1, -1)),
    line('bounced', bounces),
    dots('bounced', bounces.slice(1, -1)),
  ];
}

/** One path of the bounded model, drawn step by step in a room seen from above. */
class BridgeRoom extends AppElement {
  static override properties = { seed: { type: Number }, moment: { state: true }, playing: { state: true } };
  seed = 1;
  /** Counts the steps of all the paths so far. */
  private moment = STEPS.length - 1;
  private playing = !matchMedia('(prefers-reduced-motion: reduce)').matches;
  private readonly pathOf = memo(drawInRoom);
  private earlier: RoomPath[] = [];

  override connectedCallback(): void {
    super.connectedCallback();
    const timer = setInterval(() => this.playing && !document.hidden && this.moment++, STEP_MS);
    this.onRemoval(() => clearInterval(timer));
  }

  protected override render() {
    const step = this.moment % STEPS.length;
    const path = this.pathOf(this.seed + Math.floor(this.moment / STEPS.length));
    if (this.earlier[0] !== path) this.earlier = [path, ...this.earlier.slice(0, EARLIER_SHOWN)];
    const { size, tx, rx } = ROOM;
    const echo = `This one took ${count(path.tries)} tries. It is ${fixed(path.lengthM, 1)} m long, so its echo takes ${fixed(path.lengthM / METRES_A_NANOSECOND, 0)} ns.`;
    const next = () => ([this.playing, this.moment] = [false, this.moment + 1]);
    const body = html`<svg
        class="bridge-room"
        viewBox="-2 ${-size[1] - 0.6} ${size[0] + 4} ${size[1] + 1.2}"
        role="img"
        aria-label="A room from above, with a path between two antennas"
      >
        <rect
          class="near"
          y=${-size[1]}
          width=${size[0]}
          height=${size[1]}
          style="stroke-width: ${2 * ROOM.toleranceM}px"
        />
        <rect y=${-size[1]} width=${size[0]} height=${size[1]} />
        ${this.earlier.slice(1).map(({ bounces }) => line('earlier', bounces))} ${layers(path, step)}
        <path class="transmitters" d="M${tx[0]},${-tx[1] - 0.2}l0.19,0.33h-0.38z" />
        <circle class="receivers" cx=${rx[0]} cy=${-rx[1]} r="0.16" />
      </svg>
      <footer class="legend">
        <span class="step"
          ><b>${step + 1} of ${STEPS.length}.</b> ${STEPS[step]} ${step === 2 ? echo : nothing}</span
        >
      </footer>`;
    const tools = html`<button class="quiet" @click=${() => (this.playing = !this.playing)}>
        ${this.playing ? 'Pause' : 'Play'}
      </button>
      <button class="quiet" @click=${next}>Next step</button>`;
    return card('A bridge, drawn in a room', body, tools);
  }
}
customElements.define('bw-bridge-room', BridgeRoom);

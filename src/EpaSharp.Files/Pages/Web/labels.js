import { font, ink } from './common.js';

// Where two labels want one place, the earlier of these gets it.
export const ranks = { damage: 0, place: 1, pointer: 2, facility: 3, district: 4, zone: 5, contour: 6 };

// Among more nodes in view than this, every place covers some.
const mostNodesAvoided = 2000;

const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const boxAbout = (x, y, halfWidth, halfHeight) => ({ left: x - halfWidth, top: y - halfHeight, right: x + halfWidth, bottom: y + halfHeight });

// The words of one drawing of the map, in pixels. Each lies on a plate, where it covers no other, no symbol, and the fewest nodes.
// One that finds no such place is left out.
export class Labels {
  constructor(view, network) {
    Object.assign(this, { view, network, wanted: [], taken: [] });
  }

  keepClear(x, y, halfWidth, halfHeight = halfWidth) {
    this.taken.push(boxAbout(x, y, halfWidth, halfHeight));
  }

  // With a gap it goes that far beside its point, and with none on it, or up to its leeway above or below.
  add(text, x, y, { rank, style = '13px', colour = ink, gap = 0, leeway = 16 }) {
    if (x >= 0 && y >= 0 && x <= this.view.width && y <= this.view.height) this.wanted.push({ text, x, y, rank, style, colour, gap, leeway });
  }

  nodesInView() {
    const { left, top, scale, width, height } = this.view, { x, y } = this.network, nodes = [];
    for (let node = 0; node < x.length; node++) {
      const across = left + scale * x[node], down = top + scale * y[node];
      if (across >= 0 && down >= 0 && across <= width && down <= height) nodes.push(boxAbout(across, down, 3, 3));
      if (nodes.length > mostNodesAvoided) return [];
    }
    return nodes;
  }

  // The preferred comes first. All lie within the view.
  placesFor({ x, y, gap, leeway }, halfWidth, halfHeight) {
    const beside = gap + halfWidth, above = gap + halfHeight;
    const steps = gap > 0
      ? [[beside, 0], [-beside, 0], [0, -above], [0, above], ...[-12, 12].flatMap(down => [[beside, down], [-beside, down]])]
      : [0, -0.25, 0.25, -0.5, 0.5, -0.75, 0.75, -1, 1].map(share => [0, share * leeway]);
    const within = (at, half, room) => Math.max(half + 1, Math.min(room - half - 1, at));
    return steps.map(([across, down]) =>
      boxAbout(within(x + across, halfWidth, this.view.width), within(y + down, halfHeight, this.view.height), halfWidth, halfHeight));
  }

  paint(context) {
    const nodes = this.nodesInView(), covered = box => nodes.filter(node => overlap(node, box)).length;
    // Plates must leave most of a small map to the network.
    let room = this.view.width * this.view.height / 10;
    Object.assign(context, { textAlign: 'left', textBaseline: 'middle' });
    for (const label of this.wanted.toSorted((a, b) => a.rank - b.rank)) {
      context.font = `${label.style} ${font}`;
      const width = context.measureText(label.text).width + 4, height = 15;
      if (width * height > room) continue;
      const free = this.placesFor(label, width / 2, height / 2).filter(box => !this.taken.some(other => overlap(other, box)));
      if (free.length === 0) continue;
      const box = free.reduce((best, each) => covered(each) < covered(best) ? each : best);
      this.taken.push(box);
      room -= width * height;
      Object.assign(context, { fillStyle: '#ffffffe6' }).fillRect(box.left, box.top, width, height);
      Object.assign(context, { fillStyle: label.colour }).fillText(label.text, box.left + 2, box.top + height / 2 + 0.5);
    }
  }
}

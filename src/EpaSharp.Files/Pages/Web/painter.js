import { font, formatNumber, ink, roundUp } from './common.js';

export const symbols = { reservoir: '■', tank: '▲', pump: '◆', landmark: '✚' };

// Each link's points as x, y, x, y.
export const linesOf = ({ x, y, from, to, bends }) => bends.map((between, link) => [x[from[link]], y[from[link]], ...between, x[to[link]], y[to[link]]]);

export function middleOf(line) {
  const leg = 2 * Math.floor((line.length / 2 - 1) / 2);
  return [(line[leg] + line[leg + 2]) / 2, (line[leg + 1] + line[leg + 3]) / 2];
}

// Draws the network. A view takes a point of the drawing's grid to the pixel (left + scale·x, top + scale·y).
export class Painter {
  constructor(network, lines, landmarks, overlays) {
    Object.assign(this, { network, lines, overlays });
    this.marks = [
      ...network.linkKinds.flatMap((kind, link) => kind === 'pump' ? [{ kind, at: middleOf(lines[link]) }] : []),
      ...network.nodeKinds.flatMap((kind, node) => kind === 'junction' ? [] : [{ kind, at: [network.x[node], network.y[node]] }]),
      ...landmarks.map(({ node, name }) => ({ kind: 'landmark', name, at: [network.x[node], network.y[node]] })),
    ];
    const lengths = Float64Array.from(lines, line => Math.hypot(line[0] - line.at(-2), line[1] - line.at(-1))).sort();
    this.usualLength = lengths[lengths.length >> 1] || 1e4;
  }

  paint(context, view, { layer, values, scale, showsFacilities }) {
    context.fillStyle = '#fff';
    context.fillRect(0, 0, view.width, view.height);
    this.overlays.paint(context, view);
    const groups = scale?.classes.map(({ colour }) => ({ colour, members: [] })) ?? [];
    values?.forEach((value, index) => value !== null && groups[scale.classOf(value)].members.push(index));
    if (scale?.isLowOnTop) groups.reverse();
    const radius = Math.min(6, Math.max(1.1, 0.9 * Math.sqrt(this.usualLength * view.scale)));
    const plain = layer?.isOfLinks ? [...values.keys()].filter(link => values[link] === null) : this.lines.keys();
    this.strokeLinks(context, view, plain, '#aab4be', radius < 2 ? 0.6 : 1);
    for (const { colour, members } of groups) {
      if (layer.isOfLinks) this.strokeLinks(context, view, members, colour, layer.categories && !layer.isDense ? Math.max(3, radius) : radius < 2 ? 1 : 0.7 * radius);
      else this.fillNodes(context, view, members, colour, radius);
    }
    this.overlays.paintLabels(context, view);
    if (showsFacilities) this.paintMarks(context, view);
    this.paintCaption(context, view);
  }

  // Short paths fill much faster than one long one.
  strokeLinks(context, view, links, colour, width) {
    Object.assign(context, { strokeStyle: colour, lineWidth: width, lineJoin: 'round', lineCap: width > 1 ? 'round' : 'butt' });
    let count = 0;
    context.beginPath();
    for (const link of links) {
      const line = this.lines[link];
      for (let i = 0; i < line.length; i += 2) context[i === 0 ? 'moveTo' : 'lineTo'](view.left + view.scale * line[i], view.top + view.scale * line[i + 1]);
      if (++count % 100 !== 0) continue;
      context.stroke();
      context.beginPath();
    }
    context.stroke();
  }

  fillNodes(context, view, nodes, colour, radius) {
    context.fillStyle = colour;
    for (const node of nodes) {
      const x = view.left + view.scale * this.network.x[node], y = view.top + view.scale * this.network.y[node];
      if (x < -radius || y < -radius || x > view.width + radius || y > view.height + radius) continue;
      if (radius < 2) {
        context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
        continue;
      }
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      context.fill();
    }
  }

  // A name is left out where it would cover another.
  paintMarks(context, view) {
    const size = this.marks.length > 40 ? 10 : 16, taken = [];
    const write = (text, x, y, points, textAlign) => {
      Object.assign(context, { font: `${points}px ${font}`, textAlign, textBaseline: 'middle', fillStyle: ink, strokeStyle: '#fff', lineWidth: 3 });
      context.strokeText(text, x, y);
      context.fillText(text, x, y);
    };
    for (const { kind, name, at } of this.marks) {
      const x = view.left + view.scale * at[0], y = view.top + view.scale * at[1];
      write(symbols[kind], x, y, size, 'center');
      if (!name || x < 0 || y < 0 || x > view.width || y > view.height || taken.some(other => Math.abs(other.y - y) < 14 && Math.abs(other.x - x) < 90)) continue;
      taken.push({ x, y });
      write(name, x + 10, y, 13, 'left');
    }
  }

  paintCaption(context, view) {
    const { isAutomatic, metresPerStep } = this.network;
    Object.assign(context, { font: `12px ${font}`, textAlign: 'left', textBaseline: 'alphabetic', fillStyle: ink });
    if (isAutomatic) context.fillText('Automatic layout, not geography', 12, view.height - 12);
    if (!metresPerStep) return;
    const metres = roundUp(50 * metresPerStep / view.scale);
    context.fillRect(12, view.height - 14, metres * view.scale / metresPerStep, 3);
    context.fillText(metres < 1000 ? `${formatNumber(metres)} m` : `${formatNumber(metres / 1000)} km`, 12, view.height - 19);
  }
}

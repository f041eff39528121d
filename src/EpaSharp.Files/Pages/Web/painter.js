import { font, formatNumber, ink, roundUp } from './common.js';
import { Labels, ranks } from './labels.js';

export const symbols = { reservoir: '■', tank: '▲', pump: '◆', landmark: '◯', hydrant: '□' };
export const hydrantColour = '#c4007a';

// From so many nodes on, a layer of nodes colours the pipes. Its dots show only where pipes are at least so many pixels long.
const cityNodes = 700, roomForDots = 16;

// Each link's points as x, y, x, y.
export const linesOf = ({ x, y, from, to, bends }) => bends.map((between, link) => [x[from[link]], y[from[link]], ...between, x[to[link]], y[to[link]]]);

export function middleOf(line) {
  const leg = 2 * Math.floor((line.length / 2 - 1) / 2);
  return [(line[leg] + line[leg + 2]) / 2, (line[leg + 1] + line[leg + 3]) / 2];
}

function halvesOf(line) {
  const cut = 2 * Math.floor((line.length / 2 - 1) / 2) + 2, middle = middleOf(line);
  return [[...line.slice(0, cut), ...middle], [...middle, ...line.slice(cut)]];
}

// Draws the network. A view takes a point of the drawing's grid to the pixel (left + scale·x, top + scale·y).
export class Painter {
  constructor(network, lines, landmarks, overlays, isUsCustomary) {
    Object.assign(this, { network, lines, overlays, isUsCustomary });
    this.marks = [
      ...network.linkKinds.flatMap((kind, link) => kind === 'pump' ? [{ kind, id: network.linkIds[link], at: middleOf(lines[link]) }] : []),
      ...network.nodeKinds.flatMap((kind, node) => kind === 'junction' ? [] : [{ kind, id: network.nodeIds[node], at: [network.x[node], network.y[node]] }]),
      ...landmarks.map(({ node, name, isHydrant }) => ({ kind: isHydrant ? 'hydrant' : 'landmark', name, node, at: [network.x[node], network.y[node]] })),
    ];
    const lengths = Float64Array.from(lines, line => Math.hypot(line[0] - line.at(-2), line[1] - line.at(-1))).sort();
    this.usualLength = lengths[lengths.length >> 1] || 1e4;
  }

  // A layer of faults marks a few nodes, which must stand out as dots.
  coloursPipesBy(layer) {
    return this.network.x.length >= cityNodes && layer?.isOfLinks === false && !layer.isAlarm;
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
    const isByPipe = this.coloursPipesBy(layer), hasDots = !isByPipe || this.usualLength * view.scale >= roomForDots;
    if (isByPipe) this.strokeByNodes(context, view, groups, values, Math.max(1.3, 0.5 * radius));
    for (const { colour, members } of groups) {
      if (layer.isOfLinks) this.strokeLinks(context, view, members, colour, layer.categories && !layer.isDense ? Math.max(3, radius) : radius < 2 ? 1 : 0.7 * radius);
      else if (hasDots) this.fillNodes(context, view, members, colour, radius);
    }
    const labels = new Labels(view, this.network);
    this.keepClearOfButtons(labels, view);
    this.overlays.paintOnNetwork(context, view, hasDots && layer?.isOfLinks === false ? radius : 0);
    const colourInLayer = node => layer?.isOfLinks === false && values[node] !== null ? scale.classes[scale.classOf(values[node])].colour : null;
    if (showsFacilities) this.paintMarks(context, view, labels, node => this.overlays.colourOfNode(node) ?? colourInLayer(node));
    this.overlays.paintLabels(context, view, labels);
    this.overlays.paintInset(context, view, labels);
    labels.paint(context);
    this.paintCaption(context, view);
  }

  // Those that zoom lie over the map on a screen.
  keepClearOfButtons(labels, { buttons }) {
    if (buttons) labels.keepClear(buttons.left + buttons.width / 2, buttons.top + buttons.height / 2, buttons.width / 2, buttons.height / 2);
  }

  // Each half of a link takes the colour of its own end or, if that has no value, of the other.
  strokeByNodes(context, view, groups, values, width) {
    this.halves ??= this.lines.flatMap(halvesOf);
    const { from, to } = this.network, groupOf = [], halvesByGroup = groups.map(() => []);
    groups.forEach(({ members }, group) => members.forEach(node => groupOf[node] = group));
    const add = (half, near, far) => halvesByGroup[groupOf[values[near] === null ? far : near]]?.push(half);
    for (let link = 0; link < from.length; link++) {
      add(2 * link, from[link], to[link]);
      add(2 * link + 1, to[link], from[link]);
    }
    groups.forEach(({ colour }, group) => this.strokeLinks(context, view, halvesByGroup[group], colour, width, this.halves));
  }

  // Short paths fill much faster than one long one.
  strokeLinks(context, view, links, colour, width, lines = this.lines) {
    Object.assign(context, { strokeStyle: colour, lineWidth: width, lineJoin: 'round', lineCap: width > 1 ? 'round' : 'butt' });
    let count = 0;
    context.beginPath();
    for (const link of links) {
      const line = lines[link];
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

  // A named node is a ring about its own colour.
  paintRing(context, x, y, radius, colour) {
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: '#fff', lineWidth: 5 }).stroke();
    if (colour) Object.assign(context, { fillStyle: colour }).fill();
    context.beginPath();
    context.arc(x, y, radius + 2, 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: ink, lineWidth: 1.6 }).stroke();
  }

  // It is wide enough to go round the ring of a named node.
  paintHydrant(context, x, y, half) {
    Object.assign(context, { strokeStyle: '#fff', lineWidth: 4 }).strokeRect(x - half, y - half, 2 * half, 2 * half);
    Object.assign(context, { strokeStyle: hydrantColour, lineWidth: 2 }).strokeRect(x - half, y - half, 2 * half, 2 * half);
  }

  paintMarks(context, view, labels, colourOf) {
    const size = this.marks.length > 40 ? 10 : 16;
    // The page's words name facilities by their IDs, which a few have room for.
    const namesFacilities = this.marks.filter(mark => mark.id).length <= 12;
    for (const { kind, id, name, node, at } of this.marks) {
      const x = view.left + view.scale * at[0], y = view.top + view.scale * at[1];
      if (kind === 'landmark') this.paintRing(context, x, y, 0.45 * size, colourOf(node));
      else if (kind === 'hydrant') this.paintHydrant(context, x, y, 0.45 * size + 4);
      else {
        Object.assign(context, { font: `${size}px ${font}`, textAlign: 'center', textBaseline: 'middle', fillStyle: ink, strokeStyle: '#fff', lineWidth: 3 });
        context.strokeText(symbols[kind], x, y);
        context.fillText(symbols[kind], x, y);
      }
      if (name || namesFacilities) labels.keepClear(x, y, 0.6 * size);
      if (name) labels.add(name, x, y, { rank: ranks.place, gap: 14, colour: kind === 'hydrant' ? hydrantColour : ink });
      else if (namesFacilities) labels.add(id, x, y, { rank: ranks.facility, gap: 14 });
    }
  }

  paintCaption(context, view) {
    const { isAutomatic, metresPerStep } = this.network;
    Object.assign(context, { font: `12px ${font}`, textAlign: 'left', textBaseline: 'alphabetic', fillStyle: ink });
    if (isAutomatic) context.fillText('Automatic layout, not geography', 12, view.height - 12);
    if (!metresPerStep) return;
    const least = 50 * metresPerStep / view.scale, [small, large] = this.isUsCustomary ? [['ft', 0.3048], ['mi', 1609.344]] : [['m', 1], ['km', 1000]];
    const [unit, metres] = least > large[1] / 2 ? large : small, length = roundUp(least / metres);
    context.fillRect(12, view.height - 14, length * metres * view.scale / metresPerStep, 3);
    context.fillText(`${formatNumber(length)} ${unit}`, 12, view.height - 19);
  }
}

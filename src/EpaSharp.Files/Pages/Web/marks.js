import { along, FlowArrows, isTurned, turnedColour } from './arrows.js';
import { byId, element, formatNumber, ink } from './common.js';
import { ranks } from './labels.js';
import { Overlays } from './overlays.js';

const damageColour = '#c4007a', waterlessColour = '#7d858e';
const gpmPerLitreASecond = 60 / 3.785411784;
const markSwitches = { damage: 'Breaks and leaks', waterless: 'No water', arrows: 'Flow arrows' };

const pixelsIn = view => ({ x, y }) => [view.left + view.scale * x, view.top + view.scale * y];

// One realization over the map: its damage, what has no water, and the way the water runs. The map treats these as its overlays.
export class MarkedOverlays extends Overlays {
  constructor({ overlays, marks, network, layers, isUsCustomary }, lines, changed) {
    super(overlays, changed);
    Object.assign(this, { marks, network, lines, arrows: new FlowArrows(lines), flows: layers.find(layer => layer.isDirected).frames });
    [this.flowUnit, this.flowFactor] = isUsCustomary ? ['gpm', gpmPerLitreASecond] : ['L/s', 1];
    this.places = marks.damages.map(({ link, position }) => along(lines[link], position));
    this.middleOf = ({ isLink, index }) => isLink ? along(lines[index], 0.5) : { x: network.x[index], y: network.y[index] };
    byId('overlays').prepend(...Object.entries(markSwitches).map(([key, name]) =>
      element('label', {}, element('input', { type: 'checkbox', id: `mark-${key}`, checked: true, onchange: changed }), name)));
  }

  get marked() {
    return this.marks.frames[this.frame];
  }

  isOn(key) {
    return byId(`mark-${key}`).checked;
  }

  flowInWords(litres) {
    const flow = Math.abs(litres) * this.flowFactor;
    return `${formatNumber(Number(flow.toFixed(flow < 10 ? 1 : 0)))} ${this.flowUnit}`;
  }

  legends() {
    const { damages } = this.marks, { waterless, ways, segments, facilities } = this.marked;
    const entries = [
      this.isOn('damage') && damages.some(each => each.isBreak) && { label: 'break', colour: damageColour, symbol: '✖' },
      this.isOn('damage') && damages.some(each => !each.isBreak) && { label: 'leak', colour: damageColour, symbol: '○' },
      facilities.some(each => !each.isFire) && { label: 'out of service or empty', colour: damageColour, symbol: '⊘' },
      facilities.some(each => each.isFire) && { label: 'fire', colour: damageColour, symbol: '△' },
      this.isOn('waterless') && waterless.includes('1') && { label: 'no water', colour: waterlessColour, symbol: '●' },
      this.isOn('arrows') && { label: 'flow', colour: ink, symbol: '›' },
      this.isOn('arrows') && (/[34]/.test(ways) || segments.some(each => isTurned(each.way))) && { label: 'flow that has turned round', colour: turnedColour, symbol: '»' },
    ].filter(Boolean);
    return [...entries.length > 0 ? [{ heading: 'Marks', entries }] : [], ...super.legends()];
  }

  describe(x, y, reach) {
    const { outflows, waterless, facilities, segments } = this.marked, isNear = place => Math.hypot(place.x - x, place.y - y) <= reach;
    const near = this.marks.damages.flatMap(({ name }, i) => i < outflows.length && isNear(this.places[i]) ? [`${name}: ${this.flowInWords(outflows[i])} runs out`] : []);
    const isWaterless = this.network.x.some((nodeX, node) => waterless[node] === '1' && Math.hypot(nodeX - x, this.network.y[node] - y) <= reach / 8);
    return [
      ...near.slice(0, 4),
      ...segments.filter(({ link, from, to }) => isNear(along(this.lines[link], (from + to) / 2))).slice(0, 2)
        .map(({ link, flow }) => `This part of ${this.network.linkIds[link]}: ${this.flowInWords(flow)}`),
      ...facilities.filter(each => isNear(this.middleOf(each))).slice(0, 4).map(each => each.name),
      ...isWaterless ? ['No water'] : [],
      ...super.describe(x, y, reach),
    ];
  }

  colourOfNode(node) {
    return this.isOn('waterless') && this.marked.waterless[node] === '1' ? waterlessColour : null;
  }

  paintOnNetwork(context, view, dotRadius) {
    context.save();
    if (this.isOn('waterless')) this.paintWaterless(context, view, dotRadius);
    if (this.isOn('arrows')) this.arrows.paint(context, view, this.marked, this.flows[this.frame], this.flowFactor);
    context.restore();
  }

  paintLabels(context, view, labels) {
    const pixelOf = pixelsIn(view);
    super.paintLabels(context, view, labels);
    context.save();
    const isInView = ({ at: [x, y] }) => x >= 0 && y >= 0 && x <= view.width && y <= view.height;
    const facilities = this.marked.facilities.map(each => ({ at: pixelOf(this.middleOf(each)), text: each.name, isFire: each.isFire })).filter(isInView);
    const damages = (this.isOn('damage') ? this.marks.damages : [])
      .map(({ isBreak }, i) => ({ isBreak, at: pixelOf(this.places[i]), outflow: this.marked.outflows[i] ?? 0 }))
      .filter(isInView).sort((a, b) => b.outflow - a.outflow);
    // Many marks on a small map must not hide the network.
    const size = Math.max(0.4, Math.min(1, Math.sqrt(view.width * view.height / 9000 / (damages.length + facilities.length))));
    for (const damage of damages.toReversed()) this.paintDamage(context, damage, size * (0.7 + 0.5 * Math.sqrt(damage.outflow / (damages[0].outflow || 1))));
    for (const { at, isFire } of facilities) this[isFire ? 'paintFire' : 'paintOutage'](context, at, (isFire ? 16 : 12) * size);
    const outflows = damages.filter(each => each.outflow >= 0.05).map(({ at, outflow }) => ({ at, text: this.flowInWords(outflow) }));
    const texts = facilities.length > 4 ? [...outflows, ...facilities] : [...facilities, ...outflows];
    for (const { at, text } of texts.slice(0, Math.ceil(view.width * view.height / 22_000))) {
      labels.keepClear(...at, 8 * size);
      labels.add(text, ...at, { rank: ranks.damage, style: '600 12px', colour: damageColour, gap: 4 + 10 * size });
    }
    context.restore();
  }

  // A link counts if both its ends do. Junctions get dots where the pipes are long enough to tell them apart.
  paintWaterless(context, view, dotRadius) {
    const pixelOf = pixelsIn(view);
    const { x, y, from, to } = this.network, { waterless } = this.marked, spacing = view.scale * 1e6 / Math.sqrt(x.length);
    Object.assign(context, { strokeStyle: waterlessColour, fillStyle: waterlessColour, lineWidth: 1.5 });
    this.lines.forEach((line, link) => {
      if (waterless[from[link]] !== '1' || waterless[to[link]] !== '1') return;
      context.beginPath();
      for (let i = 0; i < line.length; i += 2) context.lineTo(...pixelOf({ x: line[i], y: line[i + 1] }));
      context.stroke();
    });
    const radius = Math.max(0.9, dotRadius + 0.3, Math.min(6.3, spacing / 9));
    for (let node = waterless.indexOf('1'); node >= 0; node = waterless.indexOf('1', node + 1)) {
      context.beginPath();
      context.arc(...pixelOf({ x: x[node], y: y[node] }), radius, 0, 2 * Math.PI);
      context.fill();
    }
  }

  strokeWithHalo(context, width) {
    Object.assign(context, { lineCap: 'round', strokeStyle: '#fff', lineWidth: width + 2.5 }).stroke();
    Object.assign(context, { strokeStyle: damageColour, lineWidth: width }).stroke();
  }

  paintDamage(context, { isBreak, at: [x, y] }, size) {
    context.beginPath();
    if (!isBreak) context.arc(x, y, 4.5 * size, 0, 2 * Math.PI);
    for (const side of isBreak ? [-1, 1] : []) {
      context.moveTo(x - 6 * size, y - 6 * size * side);
      context.lineTo(x + 6 * size, y + 6 * size * side);
    }
    this.strokeWithHalo(context, (isBreak ? 3.4 : 2.2) * size);
  }

  paintOutage(context, [x, y], radius) {
    context.beginPath();
    context.arc(x, y, radius, 0.75 * Math.PI, 2.75 * Math.PI);
    context.lineTo(x + radius * Math.SQRT1_2, y - radius * Math.SQRT1_2);
    this.strokeWithHalo(context, 2);
  }

  paintFire(context, [x, y], radius) {
    context.beginPath();
    for (const turn of [0, 1, 2]) context.lineTo(x + radius * Math.sin(turn * 2 * Math.PI / 3), y - radius * Math.cos(turn * 2 * Math.PI / 3));
    context.closePath();
    this.strokeWithHalo(context, 2);
  }
}

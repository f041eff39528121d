import { drawChart } from './charts.js';
import { classesOf } from './colours.js';
import { byId, download, element, font, formatNumber, ink } from './common.js';
import { watchGestures } from './gestures.js';
import { MarkedOverlays } from './marks.js';
import { Overlays } from './overlays.js';
import { hydrantColour, linesOf, middleOf, Painter, symbols } from './painter.js';

function distanceToLine(line, x, y) {
  let least = Infinity;
  for (let i = 2; i < line.length; i += 2) {
    const dx = line[i] - line[i - 2], dy = line[i + 1] - line[i - 1], px = x - line[i - 2], py = y - line[i - 1];
    const along = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
    least = Math.min(least, (px - along * dx) ** 2 + (py - along * dy) ** 2);
  }
  return Math.sqrt(least);
}

const legendOf = (heading, entries) => [element('b', {}, heading), ...entries.map(({ label, colour, symbol }) => {
  const swatch = element('i', {}, symbol);
  swatch.style.color = colour;
  return element('span', {}, swatch, label);
})];

// The map and what the reader does with it. An item is { isLink, index }.
export class NetworkMap {
  constructor(data) {
    Object.assign(this, { data, network: data.network, lines: linesOf(data.network), canvas: byId('map'), sheet: element('canvas'), frame: 0, options: [] });
    this.overlays = data.marks ? new MarkedOverlays(data, this.lines, () => this.refresh()) : new Overlays(data.overlays, () => this.refresh());
    this.painter = new Painter(data.network, this.lines, data.landmarks, this.overlays, data.isUsCustomary);
    // Boxes are [left, top, right, bottom] on the drawing's grid.
    this.networkBox = [0, 0, ...[this.network.x, this.network.y].map(values => values.reduce((a, b) => Math.max(a, b), 1))];
    this.wholeBox = this.overlays.distantBoxes.reduce((whole, box) => whole.map((edge, i) => (i < 2 ? Math.min : Math.max)(edge, box[i])), this.networkBox);
    Object.assign(this.overlays, { networkBox: this.networkBox, wholeBox: this.wholeBox });
    Object.assign(byId('fit-all'), { hidden: this.wholeBox.every((edge, i) => edge === this.networkBox[i]), onclick: () => this.fit(this.wholeBox) });
    this.scales = new Map();
    byId('layer').append(...data.layers.map(layer => element('option', {}, layer.name)));
    byId('layer').onchange = byId('facilities').onchange = () => this.refresh();
    byId('zoom-in').onclick = () => this.zoom(1.6);
    byId('zoom-out').onclick = () => this.zoom(1 / 1.6);
    byId('fit').onclick = () => this.fit();
    byId('save-map').onclick = () => this.save();
    byId('search').onsubmit = event => {
      event.preventDefault();
      this.find(byId('find').value.trim());
    };
    watchGestures(this.canvas, this);
    this.view = this.fitted();
    // On paper this canvas is hidden, and has no width.
    new ResizeObserver(() => this.canvas.clientWidth > 0 && this.canvas.clientWidth !== this.view.width && this.fit()).observe(this.canvas);
  }

  get layer() {
    return this.data.layers[byId('layer').selectedIndex];
  }

  get style() {
    const layer = this.layer;
    if (layer && !this.scales.has(layer)) this.scales.set(layer, classesOf(layer));
    return { layer, values: layer && this.valuesOf(layer), scale: this.scales.get(layer), showsFacilities: byId('facilities').checked };
  }

  valuesOf(layer) {
    return layer.frames[layer.frames.length > 1 ? Math.floor(this.frame / layer.framesShared) : 0];
  }

  show(frame, options, hours) {
    Object.assign(this, { frame, options, hours });
    this.overlays.frame = frame;
    this.refresh();
  }

  refresh() {
    this.hideTip();
    this.repaint();
    byId('legend').replaceChildren(...legendOf(this.heading(), this.legend()));
    byId('overlay-legends').replaceChildren(...this.overlays.legends().map(({ heading, entries }) => element('div', {}, ...legendOf(heading, entries))));
    if (this.chosen) this.choose(this.chosen);
  }

  heading() {
    const layer = this.layer;
    const options = layer?.framesShared > 1 ? this.options.slice(0, -1) : this.options;
    return !layer ? '' : `${layer.name}${layer.unit && ` (${layer.unit})`}${layer.frames.length > 1 ? `, ${options.join(', ')}` : ''}`;
  }

  legend() {
    const { layer, scale, showsFacilities } = this.style;
    const kinds = new Set(showsFacilities ? this.painter.marks.map(mark => mark.kind) : []);
    return [
      ...scale?.classes.slice(0, 30).map(each => ({ ...each, symbol: layer.isOfLinks || this.painter.coloursPipesBy(layer) ? '▬' : '●' })) ?? [],
      ...[...kinds].map(kind => ({ label: kind === 'landmark' ? 'named place' : kind, colour: kind === 'hydrant' ? hydrantColour : ink, symbol: symbols[kind] })),
    ];
  }

  fitted(box = this.networkBox) {
    const [, , across, down] = this.networkBox;
    // A long, flat network needs no tall frame.
    byId('stage').style.maxHeight = `${Math.round(120 + this.canvas.clientWidth * down / across)}px`;
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    const scaleFor = ([left, top, right, bottom]) => Math.min((width - 50) / (right - left), (height - 50) / (bottom - top));
    const scale = scaleFor(box);
    this.fittedScale = scaleFor(this.wholeBox);
    const zoom = byId('zoom'), buttons = { left: zoom.offsetLeft, top: zoom.offsetTop, width: zoom.offsetWidth, height: zoom.offsetHeight };
    return { width, height, buttons, scale, left: (width - scale * (box[0] + box[2])) / 2, top: (height - scale * (box[1] + box[3])) / 2 };
  }

  fit(box) {
    this.view = this.fitted(box);
    this.hideTip();
    this.repaint();
  }

  pan(dx, dy) {
    this.move({ left: this.view.left + dx, top: this.view.top + dy });
  }

  zoom(wanted, x = this.view.width / 2, y = this.view.height / 2) {
    const { scale, left, top } = this.view;
    const factor = Math.max(this.fittedScale / 3, Math.min(20, scale * wanted)) / scale;
    this.move({ scale: scale * factor, left: x + (left - x) * factor, top: y + (top - y) * factor });
  }

  // While the view of a large network moves, the last drawing slides with it. It is drawn afresh once the view rests.
  move(change) {
    this.view = { ...this.view, ...change };
    this.hideTip();
    if (this.lines.length < 2000) return this.repaint();
    this.present();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.repaint(), 140);
  }

  repaint() {
    const context = this.prepare(this.sheet, devicePixelRatio);
    this.painter.paint(context, this.paintedView = this.view, this.style);
    this.present();
  }

  prepare(canvas, density, extraHeight = 0) {
    const [width, height] = [Math.round(this.view.width * density), Math.round((this.view.height + extraHeight) * density)];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = canvas.getContext('2d');
    context.setTransform(density, 0, 0, density, 0, 0);
    context.fillStyle = '#fff';
    context.fillRect(0, 0, width, height);
    return context;
  }

  present() {
    const { view, paintedView } = this, factor = view.scale / paintedView.scale, context = this.prepare(this.canvas, devicePixelRatio);
    context.drawImage(this.sheet, view.left - paintedView.left * factor, view.top - paintedView.top * factor, paintedView.width * factor, paintedView.height * factor);
    if (!this.chosen) return;
    Object.assign(context, { strokeStyle: ink, lineWidth: 2 });
    context.beginPath();
    context.arc(...this.pixelOf(this.chosen), 10, 0, 2 * Math.PI);
    context.stroke();
  }

  pixelOf({ isLink, index }) {
    const [x, y] = isLink ? middleOf(this.lines[index]) : [this.network.x[index], this.network.y[index]];
    return [this.view.left + this.view.scale * x, this.view.top + this.view.scale * y];
  }

  // The kind of element that the layer colours is preferred.
  itemAt(pixelX, pixelY, reach) {
    const { scale, left, top } = this.view, x = (pixelX - left) / scale, y = (pixelY - top) / scale;
    const nearest = isLink => {
      let [item, least] = [null, reach / scale];
      for (let index = 0; index < (isLink ? this.lines : this.network.x).length; index++) {
        const distance = isLink ? distanceToLine(this.lines[index], x, y) : Math.hypot(this.network.x[index] - x, this.network.y[index] - y);
        if (distance < least) [item, least] = [{ isLink, index }, distance];
      }
      return item;
    };
    const prefersLinks = this.layer?.isOfLinks ?? false;
    return nearest(prefersLinks) ?? nearest(!prefersLinks);
  }

  describe({ isLink, index }) {
    const [kind, id] = isLink ? [this.network.linkKinds[index], this.network.linkIds[index]] : [this.network.nodeKinds[index], this.network.nodeIds[index]];
    const name = isLink ? undefined : this.data.landmarks.filter(mark => mark.node === index).map(mark => mark.name).join('; ');
    const values = this.data.layers.filter(layer => layer.isOfLinks === isLink && this.valuesOf(layer)[index] !== null).map(layer => {
      const value = this.valuesOf(layer)[index];
      return `${layer.name}: ${layer.categories?.[value] ?? formatNumber(value)} ${layer.isShare ? '' : layer.unit}`.trim();
    });
    return [`${kind[0].toUpperCase()}${kind.slice(1)} ${id}${name ? ` (${name})` : ''}`, ...values].join('\n');
  }

  hover(x, y) {
    this.showTip(this.itemAt(x, y, 10), x, y);
  }

  // It tells of the item, if there is one, and of what lies under the network there.
  showTip(item, x, y) {
    const { scale, left, top } = this.view;
    const lines = [...item ? [this.describe(item)] : [], ...this.overlays.describe((x - left) / scale, (y - top) / scale, 8 / scale)];
    const tip = Object.assign(byId('tip'), { hidden: lines.length === 0, textContent: lines.join('\n') });
    tip.style.left = '0';
    const beside = (at, size, room) => `${Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14)}px`;
    Object.assign(tip.style, { left: beside(x, tip.offsetWidth, this.view.width), top: beside(y, tip.offsetHeight, this.view.height) });
  }

  hideTip() {
    byId('tip').hidden = true;
  }

  chooseAt(x, y, reach = 18) {
    this.choose(this.itemAt(x, y, reach));
    this.showTip(this.chosen, ...this.chosen ? this.pixelOf(this.chosen) : [x, y]);
  }

  // Under the map go the item's values and, where they change with the hour, their course.
  choose(item) {
    this.chosen = item;
    this.present();
    byId('chosen').replaceChildren(...item ? [element('p', {}, this.describe(item))] : []);
    const timed = this.data.layers.filter(layer => layer.isOfLinks === item?.isLink && layer.frames.length > 1 && layer.framesShared === 1 && this.hours?.length > 1);
    const layer = timed.includes(this.layer) ? this.layer : timed[0];
    if (!layer || this.valuesOf(layer)[item.index] === null) return;
    const first = this.frame - this.frame % this.hours.length, holder = element('div', { className: 'chart' });
    const title = `${layer.name} at ${(item.isLink ? this.network.linkIds : this.network.nodeIds)[item.index]}`;
    byId('chosen').append(element('figure', {}, element('figcaption', {}, title), holder));
    drawChart(holder, { title, xLabel: this.data.controls.at(-1).label.replace('Time', 'Hour'), yLabel: layer.unit, series: [{ mark: 'line', x: this.hours, y: this.hours.map((_, i) => layer.frames[first + i][item.index]) }] });
  }

  // A node and a link may share an ID: the layer's kind comes first.
  find(id, prefersLinks = this.layer?.isOfLinks ?? false) {
    const tests = [each => each === id, each => each.toLowerCase() === id.toLowerCase()];
    const item = tests.flatMap(test => [prefersLinks, !prefersLinks].map(isLink => ({ isLink, index: (isLink ? this.network.linkIds : this.network.nodeIds).findIndex(test) })))
      .find(each => each.index >= 0);
    this.choose(item);
    if (!item) return byId('chosen').append(element('p', {}, `No node or link has the ID “${id}”.`));
    this.zoom(Math.max(1, 30 / (this.painter.usualLength * this.view.scale)));
    const [x, y] = this.pixelOf(item);
    this.pan(this.view.width / 2 - x, this.view.height / 2 - y);
    this.showTip(item, ...this.pixelOf(item));
  }

  // For paper: what is in view, drawn again at the size of a page, so that its names stay legible.
  print() {
    const [, , across, down] = this.networkBox, width = 700, height = Math.min(600, Math.round(120 + width * down / across)), { view } = this;
    const room = (wide, high) => Math.min((wide - 50) / across, (high - 50) / down), factor = room(width, height) / room(view.width, view.height);
    const onPaper = { width, height, scale: view.scale * factor, left: width / 2 + (view.left - view.width / 2) * factor, top: height / 2 + (view.top - view.height / 2) * factor };
    const context = Object.assign(byId('printed-map'), { width: 3 * width, height: 3 * height }).getContext('2d');
    context.scale(3, 3);
    this.painter.paint(context, onPaper, this.style);
  }

  // At three times the screen's density, with its legend below.
  save() {
    const canvas = element('canvas'), columns = Math.max(1, Math.floor(this.view.width / 150));
    const legends = [{ heading: this.heading(), entries: this.legend() }, ...this.overlays.legends()];
    const heightOf = ({ entries }) => 26 + 20 * Math.ceil(entries.length / columns);
    const context = this.prepare(canvas, 3, legends.reduce((sum, legend) => sum + heightOf(legend), 14));
    let bottom = this.view.height;
    context.save();
    context.rect(0, 0, this.view.width, bottom);
    context.clip();
    this.painter.paint(context, this.view, this.style);
    context.restore();
    for (const legend of legends) {
      Object.assign(context, { font: `600 13px ${font}`, fillStyle: ink });
      context.fillText(legend.heading, 12, bottom + 20);
      context.font = `13px ${font}`;
      for (const [i, { label, colour, symbol }] of legend.entries.entries()) {
        const x = 12 + 150 * (i % columns), y = bottom + 42 + 20 * Math.floor(i / columns);
        Object.assign(context, { fillStyle: colour }).fillText(symbol, x, y);
        Object.assign(context, { fillStyle: ink }).fillText(label, x + 18, y, 125);
      }
      bottom += heightOf(legend);
    }
    canvas.toBlob(blob => download(`${this.data.title} ${this.heading()}.png`, blob));
  }
}

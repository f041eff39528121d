import { byId, element, font } from './common.js';
import { ranks } from './labels.js';

const washOpacity = 0.34;

// More zones than this are told under the pointer alone.
const mostZonesNamed = 12;
const swatches = { filled: '■', outlined: '□', dashed: '╍', traced: '━' };
const lineWidths = { filled: 1, outlined: 1.3, dashed: 1.6, traced: 3 };
const isOfPolygons = look => look === 'filled' || look === 'outlined';

// A part holds its first point, and then the steps to each of the others.
function pointsOf(part) {
  const points = [...part];
  for (let i = 2; i < points.length; i++) points[i] += points[i - 2];
  return points;
}

// In pixels from the middle of the view.
function offsetsOf(parts, view) {
  const offsets = [];
  for (const points of parts) {
    for (let i = 0; i < points.length; i += 2) offsets.push([view.left + view.scale * points[i] - view.width / 2, view.top + view.scale * points[i + 1] - view.height / 2]);
  }
  return offsets;
}

const isInView = ([x, y], view) => Math.abs(x) < view.width / 2 && Math.abs(y) < view.height / 2;

function prepareShape(shape, isClosed) {
  const parts = shape.parts.map(pointsOf), path = new Path2D(), box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const points of parts) {
    for (let i = 0; i < points.length; i += 2) {
      const [x, y] = [points[i], points[i + 1]];
      path[i === 0 ? 'moveTo' : 'lineTo'](x, y);
      box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y));
    }
    if (isClosed) path.closePath();
  }
  return Object.assign(shape, { parts, path, box, isPoint: parts[0].length === 2 });
}

function preparePicture(picture, classes) {
  const cells = Uint8Array.from(atob(picture.cells), letter => letter.charCodeAt(0)), image = new ImageData(picture.columns, picture.rows);
  const colours = classes.map(({ colour }) => [...[1, 3, 5].map(at => parseInt(colour.slice(at, at + 2), 16)), 255]);
  cells.forEach((cell, i) => cell > 0 && image.data.set(colours[cell - 1], 4 * i));
  const canvas = element('canvas', { width: picture.columns, height: picture.rows });
  canvas.getContext('2d').putImageData(image, 0, 0);
  Object.assign(picture, { cells, canvas });
}

// The polygons, lines and points under the network, with their switches. Places are on the drawing's grid.
export class Overlays {
  constructor(overlays, changed) {
    Object.assign(this, { all: overlays, frame: 0, switches: new Map(), sheet: element('canvas'), probe: element('canvas').getContext('2d') });
    for (const overlay of overlays) {
      overlay.shapes.forEach(shape => prepareShape(shape, isOfPolygons(overlay.look)));
      if (overlay.picture) preparePicture(overlay.picture, overlay.classes);
      overlay.used = new Set(overlay.picture?.cells ?? overlay.shapes.map(shape => shape.class + 1));
      if (this.switches.has(overlay.name)) continue;
      const input = element('input', { type: 'checkbox', checked: overlay.startsShown, onchange: changed });
      this.switches.set(overlay.name, input);
      byId('overlays').append(element('label', {}, input, overlay.name));
    }
  }

  get shown() {
    return this.all.filter(overlay => this.switches.get(overlay.name).checked && (overlay.frames?.includes(this.frame) ?? true));
  }

  // The boxes of the shapes that matter however far away they lie.
  get distantBoxes() {
    return this.all.filter(overlay => overlay.isKeptWhole).flatMap(overlay => overlay.shapes.map(shape => shape.box));
  }

  // For each overlay that shows: its heading, and those of its classes that are on the map.
  legends() {
    return this.shown.map(({ name, look, classes, used, shapes, picture }) => ({
      heading: picture ? `${name} (too detailed to draw exactly)` : name,
      entries: classes.filter((_, i) => used.has(i + 1)).map(({ label, colour }) => ({
        label,
        colour: look === 'filled' ? `${colour}${Math.round(255 * washOpacity).toString(16)}` : colour,
        symbol: shapes[0]?.isPoint ? '★' : swatches[look],
      })),
    }));
  }

  // What lies at a place, a line for each overlay. Of shapes that overlap, the later is on top.
  describe(x, y, reach) {
    this.probe.lineWidth = 2 * reach;
    return this.shown.flatMap(({ name, look, classes, shapes, picture }) => {
      const holds = ({ path, box, isPoint }) => x >= box[0] - reach && y >= box[1] - reach && x <= box[2] + reach && y <= box[3] + reach
        && (isPoint || (isOfPolygons(look) ? this.probe.isPointInPath(path, x, y, 'evenodd') : this.probe.isPointInStroke(path, x, y)));
      let label = shapes.findLast(holds)?.label;
      if (picture) {
        const column = Math.floor((x - picture.left) / picture.cellSize), row = Math.floor((y - picture.top) / picture.cellSize);
        if (column >= 0 && column < picture.columns) label = classes[picture.cells[row * picture.columns + column] - 1]?.label;
      }
      return label ? [`${name}: ${label}`] : [];
    });
  }

  // Each overlay is drawn opaque on a sheet of its own, so that its shapes cover each other and do not mix.
  paint(context, view) {
    for (const overlay of this.shown) {
      Object.assign(this.sheet, { width: context.canvas.width, height: context.canvas.height });
      const sheet = this.sheet.getContext('2d');
      sheet.setTransform(context.getTransform());
      sheet.transform(view.scale, 0, 0, view.scale, view.left, view.top);
      if (overlay.picture) this.paintPicture(sheet, view, overlay.picture);
      this.paintShapes(sheet, view, overlay);
      context.save();
      context.resetTransform();
      context.globalAlpha = overlay.look === 'filled' ? washOpacity : 1;
      context.drawImage(this.sheet, 0, 0);
      context.restore();
    }
  }

  paintPicture(sheet, view, { canvas, left, top, cellSize, columns, rows }) {
    sheet.imageSmoothingEnabled = cellSize * view.scale < 1;
    sheet.drawImage(canvas, left, top, columns * cellSize, rows * cellSize);
  }

  // Widths are in pixels. A filled polygon is stroked too, which closes the seam to its neighbour.
  paintShapes(sheet, view, { look, classes, shapes }) {
    Object.assign(sheet, { lineWidth: lineWidths[look] / view.scale, lineJoin: 'round' });
    if (look === 'dashed') sheet.setLineDash([7 / view.scale, 5 / view.scale]);
    for (const shape of shapes) {
      sheet.fillStyle = sheet.strokeStyle = classes[shape.class].colour;
      if (look === 'filled') sheet.fill(shape.path, 'evenodd');
      sheet.stroke(shape.path);
    }
  }

  // A small map in the corner, of the network and of the sources that lie far from it.
  paintInset(context, view, labels) {
    const sources = this.shown.filter(overlay => overlay.isKeptWhole), [left, top, right, bottom] = this.wholeBox;
    const isFar = ({ parts }) => !offsetsOf(parts, view).some(offset => isInView(offset, view));
    if (!sources.some(({ shapes }) => shapes.some(isFar))) return;
    // It keeps to the margin beside the network, as far as it can.
    const margin = view.width - view.left - view.scale * this.networkBox[2] - 16;
    const size = Math.max(64, Math.min(170, margin)), scale = 0.8 * size / Math.max(right - left, bottom - top), corner = [view.width - size - 8, view.height - size - 8];
    const placeOf = (x, y) => [corner[0] + size / 2 + scale * (x - (left + right) / 2), corner[1] + size / 2 + scale * (y - (top + bottom) / 2)];
    Object.assign(context, { fillStyle: '#ffffffe6', strokeStyle: '#b3bdc7', lineWidth: 1 });
    context.fillRect(...corner, size, size);
    context.strokeRect(...corner, size, size);
    labels.keepClear(corner[0] + size / 2, corner[1] + size / 2, size / 2);
    for (const { shapes, classes } of sources) {
      for (const { parts, class: index } of shapes) {
        Object.assign(context, { strokeStyle: classes[index].colour, lineWidth: parts[0].length === 2 ? 3 : 2.5 }).beginPath();
        for (const points of parts) {
          if (points.length === 2) context.arc(...placeOf(...points), 1.5, 0, 2 * Math.PI);
          else for (let i = 0; i < points.length; i += 2) context[i === 0 ? 'moveTo' : 'lineTo'](...placeOf(points[i], points[i + 1]));
        }
        context.stroke();
      }
    }
    const [x, y] = placeOf(0, 0), [width, height] = this.networkBox.slice(2).map(extent => Math.max(4, scale * extent));
    Object.assign(context, { fillStyle: '#566573', font: `11px ${font}`, textAlign: x > corner[0] + size / 2 ? 'right' : 'left', textBaseline: 'top' });
    context.fillRect(x, y, width, height);
    const hasRoomBelow = y + height + 14 <= corner[1] + size;
    context.fillText('network', x > corner[0] + size / 2 ? x + width : x, hasRoomBelow ? y + height + 2 : y - 14);
  }

  // A single realization has these two: a colour that replaces the layer's at a node, and what goes between the network and its symbols.
  colourOfNode() {
    return null;
  }

  paintOnNetwork() {}

  // A polygon is named only if the name is narrower than it is, and lies in it.
  namePolygon(context, view, labels, { box, path }, name, shareDown, look) {
    const x = (box[0] + box[2]) / 2, y = box[1] + shareDown * (box[3] - box[1]);
    context.font = `${look.style} ${font}`;
    if (context.measureText(name).width > (box[2] - box[0]) * view.scale || !this.probe.isPointInPath(path, x, y, 'evenodd')) return;
    labels.add(name, view.left + view.scale * x, view.top + view.scale * y, look);
  }

  // A shape that lies wholly out of view is pointed to from the map's edge.
  pointTo(view, labels, { parts }, { label, colour }) {
    const [halfWidth, halfHeight] = [view.width / 2, view.height / 2], offsets = offsetsOf(parts, view);
    if (offsets.some(offset => isInView(offset, view))) return;
    const [x, y] = offsets.reduce((nearest, each) => Math.hypot(...each) < Math.hypot(...nearest) ? each : nearest);
    const share = Math.min((halfWidth - Math.min(95, view.width / 10)) / Math.abs(x), (halfHeight - 14) / Math.abs(y));
    const text = `${'→↘↓↙←↖↑↗'[Math.round(8 + Math.atan2(y, x) / (Math.PI / 4)) % 8]} ${label}`;
    labels.add(text, halfWidth + share * x, halfHeight + share * y, { rank: ranks.pointer, style: '600 13px', colour, leeway: 64 });
  }

  paintStar(context, x, y, colour) {
    Object.assign(context, { font: `24px ${font}`, fillStyle: colour, textAlign: 'center', textBaseline: 'middle', strokeStyle: '#fff', lineWidth: 4, lineJoin: 'round' });
    context.strokeText('★', x, y);
    context.fillText('★', x, y);
  }

  // Over the network go the stars, the pointers, and the names of contours, districts and zones. A zone's label starts with its name.
  paintLabels(context, view, labels) {
    const pixelOf = ([x, y]) => [view.left + view.scale * x, view.top + view.scale * y];
    for (const { look, classes, shapes, isKeptWhole } of this.shown) {
      if (look === 'filled' && shapes.length > mostZonesNamed) continue;
      for (const shape of shapes) {
        const { colour } = classes[shape.class];
        if (isKeptWhole) this.pointTo(view, labels, shape, classes[shape.class]);
        if (look === 'filled') {
          this.namePolygon(context, view, labels, shape, shape.label.split(', ')[0], 0.65, { rank: ranks.zone, style: 'italic 600 12px', colour: '#7a3b00' });
        } else if (shape.isPoint) {
          this.paintStar(context, ...pixelOf(shape.box), colour);
          labels.keepClear(...pixelOf(shape.box), 10);
        } else if (look === 'outlined') {
          this.namePolygon(context, view, labels, shape, shape.label, 0.5, { rank: ranks.district, style: '600 13px', colour });
        } else if (look === 'dashed') {
          const longest = shape.parts.reduce((a, b) => b.length > a.length ? b : a);
          labels.add(shape.label, ...pixelOf(longest), { rank: ranks.contour, style: '11px', colour });
        }
      }
    }
  }
}

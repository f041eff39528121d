import { ink } from './common.js';

export const turnedColour = '#00875a';

// The numbers of FlowWay.
const isBackwards = way => way === 2 || way === 4;
export const isTurned = way => way >= 3;

// The point at a share of a line's length, and the line's heading there.
export function along(line, share) {
  const lengthTo = i => Math.hypot(line[i] - line[i - 2], line[i + 1] - line[i - 1]);
  let left = 0, end = 2;
  for (let i = 2; i < line.length; i += 2) left += share * lengthTo(i);
  for (; end < line.length - 2 && left > lengthTo(end); end += 2) left -= lengthTo(end);
  const dx = line[end] - line[end - 2], dy = line[end + 1] - line[end - 1], part = left / (lengthTo(end) || 1);
  return { x: line[end - 2] + part * dx, y: line[end - 1] + part * dy, heading: Math.atan2(dy, dx) };
}

// Arrows on the pipes. Each square of the screen shows only its largest flow, so a city shows its mains until the reader zooms in.
export class FlowArrows {
  constructor(lines) {
    Object.assign(this, { lines, middles: lines.map(line => along(line, 0.5)) });
  }

  paint(context, view, { ways, segments }, flows, flowFactor) {
    const square = this.lines.length > 700 ? 34 : 18, columns = Math.ceil(view.width / square), largest = new Map();
    const offer = ({ x, y, heading }, way, flow) => {
      const [left, top] = [view.left + view.scale * x, view.top + view.scale * y];
      if (way === 0 || left < 0 || top < 0 || left >= view.width || top >= view.height) return;
      // A flow that has turned round says more, so it wins over one up to three times its size.
      const key = Math.floor(top / square) * columns + Math.floor(left / square), weight = Math.abs(flow) * (isTurned(way) ? 3 : 1);
      if (!(largest.get(key)?.weight > weight)) largest.set(key, { left, top, way, weight, heading: heading + (isBackwards(way) ? Math.PI : 0) });
    };
    this.middles.forEach((middle, link) => offer(middle, Number(ways[link] ?? 0), flows[link]));
    for (const { link, from, to, way, flow } of segments) offer(along(this.lines[link], (from + to) / 2), way, flow * flowFactor);
    for (const arrow of largest.values()) this.paintArrow(context, arrow);
  }

  // One that has turned round has two heads, and so differs by more than its colour.
  paintArrow(context, { left, top, heading, way }) {
    context.save();
    context.translate(left, top);
    context.rotate(heading);
    context.beginPath();
    for (const tip of isTurned(way) ? [0.5, 5.5] : [2.5]) {
      context.moveTo(tip - 5, -3.6);
      context.lineTo(tip, 0);
      context.lineTo(tip - 5, 3.6);
    }
    Object.assign(context, { lineCap: 'round', lineJoin: 'round', strokeStyle: '#ffffffcc', lineWidth: 3.6 }).stroke();
    Object.assign(context, { strokeStyle: isTurned(way) ? turnedColour : ink, lineWidth: isTurned(way) ? 2 : 1.3 }).stroke();
    context.restore();
  }
}

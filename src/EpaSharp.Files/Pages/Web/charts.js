import { distinct } from './colours.js';
import { download, element, font, formatNumber, ink, roundUp } from './common.js';

const letterWidth = 6.8;
const pointers = { peaks: 'l-4,-9h8z', troughs: 'l-4,9h8z' };

function svgElement(tag, attributes, ...children) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

const svgText = (text, x, y, anchor, more = {}) => svgElement('text', { x, y, 'text-anchor': anchor, fill: ink, ...more }, text);

function axisOf(values, fixed, count, isTight = false) {
  const known = values.filter(Number.isFinite);
  let [low, high] = fixed ?? (known.length ? [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))] : [0, 1]);
  if (high - low <= 1e-9 * Math.abs(high)) [low, high] = [Math.min(0, low), Math.max(0, high) || 1];
  const step = roundUp((high - low) / count);
  const [first, last] = [Math.floor(low / step + 1e-9), isTight ? high / step : Math.ceil(high / step - 1e-9)];
  return { ticks: Array.from({ length: Math.floor(last + 1e-9) - first + 1 }, (_, i) => (first + i) * step), share: value => (value / step - first) / (last - first) };
}

// Powers of ten, down to the floor of the range; what is smaller lies on it.
function logAxisOf([low, high]) {
  const [first, last] = [Math.round(Math.log10(low)), Math.round(Math.log10(high))];
  return { ticks: Array.from({ length: last - first + 1 }, (_, i) => 10 ** (first + i)), share: value => (Math.log10(Math.max(low, value)) - first) / (last - first) };
}

const formatTick = (value, { ticks }) => Math.abs(ticks.at(-1)) < 1e5 ? formatNumber(value) : value.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 4 });

const colourOf = (chart, i) => chart.series[i].colour ?? distinct[i % distinct.length];

function describePoint(chart, series, i) {
  const range = series.low?.[i] == null ? '' : ` (${formatNumber(series.low[i])} to ${formatNumber(series.high[i])})`;
  return svgElement('title', {}, `${chart.categories?.[i] ?? formatNumber(series.x[i])}: ${formatNumber(series.y[i])}${range}`);
}

function marksOf(chart, series, colour, x, y) {
  const known = [...series.y.keys()].filter(i => series.y[i] !== null);
  const points = (values, order = known) => order.map(i => `${x(series.x[i]).toFixed(1)},${y(values[i]).toFixed(1)}`).join(' ');
  const dots = (r, opacity) => known.map(i => svgElement('circle', { cx: x(series.x[i]), cy: y(series.y[i]), r, fill: colour, opacity }, describePoint(chart, series, i)));
  if (series.mark === 'spans') {
    return known.map(i => {
      const width = x(series.high[i]) - x(series.x[i]);
      // A hair of white parts two tasks of one kind, where there is room for it.
      return svgElement('rect', { x: x(series.x[i]), y: y(series.y[i]) - 9, width: Math.max(1, width > 3 ? width - 0.8 : width), height: 18, fill: colour }, svgElement('title', {}, series.labels[i]));
    });
  }
  if (chart.categories) {
    return known.flatMap(i => [
      svgElement('rect', { x: x(0), y: y(i) - 9, width: x(series.y[i]) - x(0), height: 18, fill: '#7fb2d9' }, describePoint(chart, series, i)),
      ...series.low ? [svgElement('path', { d: `M${x(series.low[i])},${y(i) - 4}v8v-4H${x(series.high[i])}v-4v8`, stroke: ink, fill: 'none' })] : [],
    ]);
  }
  if (series.mark === 'dots') return dots(known.length > 300 ? 1.6 : 2.5, 0.55);
  if (series.mark === 'points') {
    const bars = known.filter(i => series.low?.[i] != null).map(i => svgElement('path', { d: `M${x(series.x[i])},${y(series.low[i])}V${y(series.high[i])}`, stroke: colour, 'stroke-width': 1.5 }));
    return [...bars, ...dots(3.5, 1)];
  }
  if (series.mark in pointers) {
    return known.map(i => svgElement('path', { d: `M${x(series.x[i])},${y(series.y[i])}${pointers[series.mark]}`, fill: colour }, describePoint(chart, series, i)));
  }
  if (series.mark === 'bars') {
    const width = x(series.x[1]) - x(series.x[0]) - 1;
    return known.map(i => svgElement('rect', { x: x(series.x[i]) - width / 2, y: y(series.y[i]), width, height: y(0) - y(series.y[i]), fill: colour }, describePoint(chart, series, i)));
  }
  return [
    ...series.low ? [svgElement('polygon', { points: `${points(series.low)} ${points(series.high, known.toReversed())}`, fill: colour, opacity: 0.2 })] : [],
    ...series.mark === 'band' ? [] : [svgElement('polyline', { points: points(series.y), fill: 'none', stroke: colour, 'stroke-width': 1.8, 'stroke-linejoin': 'round', 'stroke-dasharray': series.mark === 'dashes' ? '5 4' : 'none' })],
    ...series.mark === 'line' && known.length <= 30 ? dots(3, 1) : [],
  ];
}

// Names wrap into rows above the plot. Returns the height that they take.
function addChartKey(svg, chart, width) {
  if (chart.series.filter(series => series.name).length < 2 && chart.series[0]?.mark !== 'spans') return 0;
  let [x, y] = [8, 14];
  chart.series.forEach(({ name, mark }, i) => {
    if (!name) return;
    const room = 34 + letterWidth * name.length;
    if (x + room > width && x > 8) [x, y] = [8, y + 17];
    svg.append(svgElement('rect', { x, y: y - 6, width: 14, height: 4, fill: colourOf(chart, i), ...mark === 'band' ? { y: y - 10, height: 11, opacity: 0.3 } : {} }), svgText(name, x + 18, y, 'start'));
    x += room;
  });
  return y + 4;
}

function plot(chart, width) {
  const svg = svgElement('svg', { role: 'img', 'aria-label': chart.title, 'font-family': font, 'font-size': 12 }, svgElement('rect', { width: '100%', height: '100%', fill: '#fff' }));
  const values = chart.series.flatMap(series => [...series.y, ...series.low ?? [], ...series.high ?? [], ...series.mark === 'bars' ? [0] : []]);
  const across = axisOf(chart.series.flatMap(series => series.x), chart.xRange, width < 420 ? 5 : 8, chart.endsWithItsPoints), up = chart.isLogarithmic ? logAxisOf(chart.yRange) : axisOf(values, chart.yRange, 6);
  const rows = chart.categories?.map((name, i) => [i, name.length > 22 ? `${name.slice(0, 21)}…` : name]) ?? up.ticks.map(tick => [tick, formatTick(tick, up)]);
  const left = (chart.categories ? 12 : 30) + letterWidth * Math.max(...rows.map(([, label]) => label.length)), right = width - 22;
  const top = 10 + addChartKey(svg, chart, width), bottom = top + (chart.categories ? 28 * rows.length : chart.isWide && width > 700 ? 360 : width > 420 && width < 700 ? 250 : 210), height = bottom + 42;
  const x = value => left + across.share(value) * (right - left);
  const y = value => chart.categories ? top + 28 * (value + 0.5) : bottom - up.share(value) * (bottom - top);
  const rule = d => svgElement('path', { d, stroke: '#e3e8ec' });
  for (const tick of across.ticks) svg.append(rule(`M${x(tick)},${top}V${bottom}`), svgText(formatTick(tick, across), x(tick), bottom + 16, 'middle'));
  for (const [at, label] of rows) svg.append(...chart.categories ? [] : [rule(`M${left},${y(at)}H${right}`)], svgText(label, left - 6, y(at) + 4, 'end'));
  svg.append(svgText(chart.xLabel, (left + right) / 2, bottom + 35, 'middle'), svgText(chart.yLabel, -(top + bottom) / 2, 13, 'middle', { transform: 'rotate(-90)' }));
  chart.series.forEach((series, i) => svg.append(...marksOf(chart, series, colourOf(chart, i), x, y)));
  for (const [name, value] of Object.entries({ width, height, viewBox: `0 0 ${width} ${height}` })) svg.setAttribute(name, value);
  return svg;
}

async function saveChart(chart, format) {
  const drawing = new Blob([new XMLSerializer().serializeToString(plot(chart, chart.isWide ? 900 : 560))], { type: 'image/svg+xml' });
  if (format === 'SVG') return download(`${chart.title}.svg`, drawing);
  const image = element('img', { src: URL.createObjectURL(drawing) });
  await image.decode();
  const canvas = element('canvas', { width: 4 * image.width, height: 4 * image.height });
  canvas.getContext('2d').drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  canvas.toBlob(blob => download(`${chart.title}.png`, blob));
}

export function drawChart(holder, chart, width = holder.clientWidth) {
  const buttons = ['PNG', 'SVG'].map(format => element('button', { type: 'button', onclick: () => saveChart(chart, format) }, `Save ${format}`));
  holder.replaceChildren(plot(chart, Math.max(300, width)), ...buttons);
}

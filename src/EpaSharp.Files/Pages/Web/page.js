import { drawChart } from './charts.js';
import { byId, element } from './common.js';
import { NetworkMap } from './map.js';
import { enlivenTable } from './tables.js';
import { openView } from './views.js';

async function unpack(text) {
  const binary = atob(text), bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

// Returns a function that reads the control's position. One with a single option is not shown.
function addControl({ label, options, hours, start }, changed) {
  const input = hours
    ? element('input', { type: 'range', min: 0, max: options.length - 1 })
    : element('select', {}, ...options.map((option, value) => element('option', { value }, option)));
  const output = element('output', {}, options[start]);
  Object.assign(input, { id: label.toLowerCase(), value: start, ariaValueText: options[start] });
  input.oninput = () => {
    input.ariaValueText = output.textContent = options[input.value];
    changed();
  };
  if (options.length > 1) byId('controls').append(element('label', {}, label, input, ...hours ? [output] : []));
  return () => Number(input.value);
}

// A line must not end within a flag, or between a number and its unit.
function keepTogether(root) {
  const unbroken = /((?<![\w-])--[a-z][a-z0-9-]{1,24}|(?<![\w.,])\d[\d,.]{0,14} (?:h|m|mm|km|cm|cm\/s|L\/s|ft|psi|gpm)(?![\w/]))/;
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT), texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts.filter(each => unbroken.test(each.data))) {
    text.replaceWith(...text.data.split(unbroken).map((part, i) => i % 2 === 0 ? part : element('span', { className: 'unbroken' }, part)));
  }
}

const data = await openView(unpack);
document.querySelectorAll('header, .answers, figcaption, .note, main ul').forEach(keepTogether);
const map = new NetworkMap(data);
const positions = data.controls.map(control => addControl(control, showFrame));

function showFrame() {
  const frame = data.controls.reduce((sum, control, i) => sum * control.options.length + positions[i](), 0);
  map.show(frame, data.controls.flatMap(({ options }, i) => options.length > 1 ? [options[positions[i]()]] : []), data.controls.at(-1)?.hours);
  for (const figure of document.querySelectorAll('[data-frame]')) figure.hidden = Number(figure.dataset.frame) !== frame;
  for (const figure of document.querySelectorAll('[data-option]')) figure.hidden = Number(figure.dataset.option) !== positions[0]();
  for (const section of document.querySelectorAll('main > section[data-blocks]')) section.hidden = !section.querySelector('figure:not([hidden])');
  drawCharts(':empty');
}

function drawCharts(which, widthOf = () => undefined) {
  for (const holder of document.querySelectorAll(`figure:not([hidden]) > [data-chart]${which}`)) drawChart(holder, data.charts[holder.dataset.chart], widthOf(holder));
}

for (const table of document.querySelectorAll('table')) {
  enlivenTable(table, id => {
    byId('stage').scrollIntoView({ block: 'center' });
    map.find(id, false);
  });
}

// The page is not yet laid out for paper, so the widths are those of its columns in pixels.
addEventListener('beforeprint', () => {
  for (const folded of document.querySelectorAll('details')) folded.open = true;
  map.print();
  drawCharts('', holder => holder.closest('.wide, .blocks > :only-child') ? 700 : 340);
});
addEventListener('afterprint', () => drawCharts(''));
showFrame();
document.body.dataset.ready = 'true';

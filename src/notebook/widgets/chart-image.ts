// Redraws a figure as one SVG that needs no style sheet: each drawing, swatch and word goes where the page has it.

import { language } from '../common/language';
import { WIDE } from './series';

const SVG = 'http://www.w3.org/2000/svg';
const MARGIN = 16;
const PNG_SCALE = 2;
const LEFT_OUT = 'button, style, option, [role=alert], [role=tooltip], .downloads';
/** A line may break between any two Chinese characters. */
const UNBREAKABLE = new RegExp(`${WIDE.source}|(?:(?!${WIDE.source})\\S)+`, 'g');
const FONT = ['font-family', 'font-size', 'font-weight', 'font-variant-numeric'];
const INHERITED = [
  ...FONT,
  'color',
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-width',
  'stroke-opacity',
  'stroke-linejoin',
  'text-anchor',
];

function create(name: string, attributes: Record<string, string | number>): SVGElement {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  return element;
}

function styleOf(element: Element, properties: readonly string[]): Record<string, string> {
  const style = getComputedStyle(element);
  return Object.fromEntries(properties.map((name) => [name, style.getPropertyValue(name)]));
}

/** Colours are CSS variables on the page, so each is written out where it differs from the parent's. */
function resolveStyles(original: Element, copy: Element, inherited: Record<string, string>): void {
  const own = styleOf(original, INHERITED);
  for (const name of ['class', 'style', ...INHERITED]) copy.removeAttribute(name);
  for (const name of INHERITED) if (own[name] !== inherited[name]) copy.setAttribute(name, own[name]);
  for (const name of ['opacity', 'stop-color']) {
    if (copy.hasAttribute(name)) copy.setAttribute(name, styleOf(original, [name])[name]);
  }
  [...original.children].forEach((child, i) => resolveStyles(child, copy.children[i], own));
}

function drawing(original: SVGSVGElement): SVGElement {
  const copy = original.cloneNode(true) as SVGElement;
  resolveStyles(original, copy, {});
  for (const extra of copy.querySelectorAll('style, [aria-label=tip]')) extra.remove();
  const { x, y, width, height } = original.getBoundingClientRect();
  for (const [key, value] of Object.entries({ x, y, width, height, overflow: 'visible' })) {
    copy.setAttribute(key, String(value));
  }
  return copy;
}

function label(text: string, { x, y, height }: DOMRect, element: Element): SVGElement {
  const style = { ...styleOf(element, FONT), fill: getComputedStyle(element).color };
  const line = create('text', { x, y: y + height / 2, 'dominant-baseline': 'central', ...style });
  line.textContent = text;
  return line;
}

/** SVG does not wrap text, so it is cut where the page wrapped it. */
function textLines(node: Text, parent: Element): SVGElement[] {
  const lines: { box: DOMRect; start: number; end: number }[] = [];
  const range = document.createRange();
  for (const { 0: word, index: start } of node.data.matchAll(UNBREAKABLE)) {
    const end = start + word.length;
    range.setStart(node, start);
    range.setEnd(node, end);
    const box = range.getBoundingClientRect();
    const last = lines.at(-1);
    if (last && Math.abs(last.box.y - box.y) < box.height / 2) last.end = end;
    else lines.push({ box, start, end });
  }
  return lines.map(({ box, start, end }) =>
    label(node.data.slice(start, end).replace(/\s+/g, ' '), box, parent),
  );
}

function redraw(element: Element): SVGElement[] {
  if (element.matches(LEFT_OUT) || element.getClientRects().length === 0) return [];
  if (element instanceof SVGSVGElement) return [drawing(element)];
  const box = element.getBoundingClientRect();
  if (element instanceof HTMLSelectElement)
    return [label(element.selectedOptions[0]?.text ?? '', box, element)];
  const content = [...element.childNodes].flatMap((child) => {
    if (child instanceof Text) return textLines(child, element);
    return child instanceof Element ? redraw(child) : [];
  });
  if (!element.matches('.swatch, .painted')) return content;
  const { x, y, width, height } = box;
  const fill = getComputedStyle(element).backgroundColor;
  return [create('rect', { x, y, width, height, rx: 2, fill }), ...content];
}

/** The figure with its title and legend, in the page's present theme. */
export function chartSvg(figure: Element): string {
  const box = figure.getBoundingClientRect();
  // A wide drawing scrolls on the page, and is whole in the file.
  const scrollers = [...figure.querySelectorAll('.scroll')];
  for (const scroller of scrollers) scroller.scrollLeft = 0;
  const widest = Math.max(box.width, ...scrollers.map(({ scrollWidth }) => scrollWidth));
  const [width, height] = [widest, box.height].map((size) => Math.ceil(size) + 2 * MARGIN);
  const content = create('g', { transform: `translate(${MARGIN - box.x} ${MARGIN - box.y})` });
  content.append(...redraw(figure));
  // The language decides which font draws a Chinese character, and in which region's form.
  const svg = create('svg', { width, height, viewBox: `0 0 ${width} ${height}`, lang: language });
  const fill = getComputedStyle(document.documentElement).backgroundColor;
  svg.append(create('rect', { width, height, fill }), content);
  return new XMLSerializer().serializeToString(svg);
}

export async function chartPng(figure: Element): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(chartSvg(figure))}`;
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: 'image/png' });
}

import type { SvgElement } from '../../../tools/drawing/svg.ts';
import { byId } from './dom.ts';

const SVG = 'http://www.w3.org/2000/svg';
/** A drawing is fitted to the panel between these scales. Below the first it scrolls, unless Fit is pressed. */
const [SMALLEST, LARGEST] = [0.76, 1.25];
const SCROLLBAR = 12;

/** A patch's text is only ever a child, which becomes a text node. */
function built({ tag, attributes, children }: SvgElement): Element {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children) made.append(typeof child === 'string' ? child : built(child));
  return made;
}

export class Graph {
  private readonly panel = byId('graph');
  private readonly zoom = byId('zoom');
  private line = 0;

  constructor(onPick: (line: number, column: number) => void) {
    this.panel.onclick = ({ target }) => {
      const place = (target as Element).closest<SVGElement>('[data-line]')?.dataset;
      const { scrollLeft, scrollTop } = this.panel;
      if (place) onPick(Number(place.line), Number(place.column));
      // What was clicked stays under the pointer.
      this.panel.scrollTo(scrollLeft, scrollTop);
    };
    this.zoom.onclick = () => {
      this.zoom.ariaPressed = String(this.zoom.ariaPressed !== 'true');
      this.fit();
    };
    new ResizeObserver(() => this.fit()).observe(this.panel.parentElement!);
  }

  clear(): void {
    this.panel.replaceChildren();
    this.line = 0;
  }

  /** Without a drawing, the last one stays, dimmed. */
  show(drawing: SvgElement | undefined): void {
    this.panel.classList.toggle('stale', drawing === undefined);
    if (drawing === undefined) return;
    this.panel.replaceChildren(built(drawing));
    this.fit();
    this.mark(this.line);
  }

  /** Lights the boxes that are written on a line. */
  mark(line: number): void {
    this.line = line;
    for (const box of this.panel.querySelectorAll('.current')) box.classList.remove('current');
    for (const box of this.panel.querySelectorAll(`[data-line="${line}"]`)) box.classList.add('current');
  }

  /** Scrolls the panel, and not the page, to the lit boxes. */
  reveal(): void {
    const box = this.panel.querySelector('.current')?.getBoundingClientRect();
    const view = this.panel.getBoundingClientRect();
    if (!box || (box.top >= view.top && box.bottom <= view.bottom && box.left >= view.left && box.right <= view.right))
      return;
    const [left, top] = [box.left - view.left - view.width / 2, box.top - view.top - view.height / 3];
    this.panel.scrollBy({ left, top });
  }

  private fit(): void {
    const svg = this.panel.querySelector('svg');
    if (!svg) return;
    const { width, height } = svg.viewBox.baseVal;
    const across = (this.panel.offsetWidth - SCROLLBAR) / width;
    const whole = Math.min(across, (this.panel.offsetHeight - SCROLLBAR) / height, LARGEST);
    const legible = Math.max(whole, SMALLEST);
    const scale = this.zoom.ariaPressed === 'true' ? whole : legible;
    this.zoom.hidden = whole === legible;
    [svg.style.width, svg.style.height] = [`${width * scale}px`, `${height * scale}px`];
  }
}

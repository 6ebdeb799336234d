/** SVG as plain data. Text becomes markup only in `svgText`, which escapes it. */

type Attributes = Readonly<Record<string, string | number>>;

export interface SvgElement {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly (SvgElement | string)[];
}

/** Colours are presentation attributes, which a page's CSS can override by class. */
export const INK = '#1a1a1a';
export const FAINT = '#6b6b6b';
export const ACCENT = '#1f5fbf';
export const FAULT = '#c62828';
export const PAPER = '#ffffff';

/** Markup, and the characters that XML cannot hold in any form. */
const UNSAFE = /[&<>"']|[\p{Cc}\p{Surrogate}\ufffe\uffff]/gu;

const escaped = (text: string): string =>
  text.replace(UNSAFE, (found) => ('&<>"\''.includes(found) ? `&#${found.charCodeAt(0)};` : '\ufffd'));

export const rounded = (value: number): string => String(Number(value.toFixed(1)));

export function element(tag: string, attributes: Attributes, children: SvgElement['children'] = []): SvgElement {
  const written = Object.entries(attributes).map(
    ([key, value]) => [key, typeof value === 'number' ? rounded(value) : value] as const,
  );
  return { tag, attributes: Object.fromEntries(written), children };
}

export const text = (content: string, attributes: Attributes): SvgElement => element('text', attributes, [content]);

export const group = (kind: string, x: number, y: number, children: readonly SvgElement[], more?: Attributes) =>
  element('g', { class: kind, transform: `translate(${rounded(x)} ${rounded(y)})`, ...more }, children);

export function svgText({ tag, attributes, children }: SvgElement): string {
  const opening = [tag, ...Object.entries(attributes).map(([key, value]) => `${key}="${escaped(value)}"`)].join(' ');
  const inside = children.map((child) => (typeof child === 'string' ? escaped(child) : svgText(child))).join('');
  return inside ? `<${opening}>${inside}</${tag}>\n` : `<${opening}/>\n`;
}

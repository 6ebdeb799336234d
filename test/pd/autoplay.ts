/** Most patches are silent until someone clicks. This adds boxes to a .pd file that do the clicking. */
import { createHash } from 'node:crypto';

export type Random = () => number;

/** A repeatable source of numbers in [0, 1), named by any text. */
export function randomSource(name: string): Random {
  let drawn = 0;
  return () => createHash('sha256').update(`${name}/${drawn++}`).digest().readUInt32LE() / 2 ** 32;
}

const COUNTED = new Set(['obj', 'msg', 'floatatom', 'symbolatom', 'listbox', 'text', 'restore', 'scalar']);
const UNWANTED_MESSAGE = /\b(browse|quit|write|save\w*|menu\w+|vis|dsp|click|compatibility|fast-forward|https?)\b/;

interface Canvas {
  /** Each as its record's words, in the order that cords count them. */
  readonly boxes: string[][];
  readonly cords: number[][];
}

/** Read apart from our own parser, so that a fault in that cannot hide itself. */
function rootCanvas(text: string): Canvas {
  const canvas: Canvas = { boxes: [], cords: [] };
  let depth = 0;
  for (const record of text.split(/(?<!\\);\s*\n/)) {
    const words = record
      .replace(/(?<!\\), f \d+\s*$/, '')
      .trim()
      .split(/\s+/);
    if (words[0] === '#N' && words[1] === 'canvas') depth++;
    if (words[0] === '#X' && words[1] === 'restore') depth--;
    if (words[0] === '#X' && depth === 1 && COUNTED.has(words[1])) canvas.boxes.push(words);
    if (words[1] === 'connect' && depth === 1) canvas.cords.push(words.slice(2).map(Number));
  }
  return canvas;
}

function gestureFor([, kind, , , ...words]: string[], random: Random): string | number | undefined {
  const numbers = words.map(Number);
  const between = (low = 0, high = 0) =>
    low === high
      ? 10 + Math.floor(random() * 80)
      : Number((low + (high - low) * (0.2 + 0.7 * random())).toPrecision(3));
  if (kind === 'msg') return UNWANTED_MESSAGE.test(words.join(' ')) ? undefined : 'bang';
  if (kind === 'floatatom') return between(numbers[1], numbers[2]);
  if (kind !== 'obj') return undefined;
  if (words[0] === 'bng') return 'bang';
  if (words[0] === 'tgl') return 1;
  if (['hsl', 'vsl', 'nbx'].includes(words[0]))
    return Math.abs(numbers[4]) > 1e9 ? between() : between(numbers[3], numbers[4]);
  return ['hradio', 'vradio'].includes(words[0]) ? Math.floor(random() * numbers[4]) : undefined;
}

/** Records that print what the number boxes show and play what the scopes draw, from box number `next` on. */
function taps({ boxes, cords }: Canvas, next: number): string[] {
  const dac = next++;
  const added = ['#X obj 0 0 dac~;'];
  for (const [from, outlet, to] of cords) {
    if (boxes[to]?.[4] === 'tabwrite~' && boxes[from]?.[4]?.endsWith('~'))
      added.push(`#X connect ${from} ${outlet} ${dac} 0;`);
  }
  boxes.forEach((box, index) => {
    const isFed = cords.some(([, , to]) => to === index);
    if (isFed && /atom|listbox/.test(box[1]))
      added.push(`#X obj 0 0 print box${index};`, `#X connect ${index} 0 ${next++} 0;`);
  });
  return added;
}

/** Works each control once, at a random time within `milliseconds`, and turns [output~] up to `level`. */
export function withAutoplay(text: string, random: Random, milliseconds: number, level = 90): string {
  const canvas = rootCanvas(text);
  const added = ['#X obj 0 0 loadbang;'];
  const loadbang = canvas.boxes.length;
  let next = loadbang + 1;
  canvas.boxes.forEach((box, target) => {
    const isOutput = box[1] === 'obj' && box[4] === 'output~';
    const gesture = isOutput ? `level ${level}` : gestureFor(box, random);
    if (gesture === undefined) return;
    const [delay, message] = [next++, next++];
    added.push(
      `#X obj 0 0 delay ${isOutput ? 1 : (5 + random() * milliseconds).toFixed(1)};`,
      `#X msg 0 0 ${gesture};`,
      `#X connect ${loadbang} 0 ${delay} 0;`,
      `#X connect ${delay} 0 ${message} 0;`,
      `#X connect ${message} 0 ${target} 0;`,
    );
  });
  if (!/ (output~|dac~)[ ;,]/.test(text)) added.push(...taps(canvas, next));
  return `${text.trimEnd()}\n${added.join('\n')}\n`;
}

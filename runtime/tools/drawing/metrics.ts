/** How Pd shows a box, and how much room that takes at its usual font size. */
import { spellTime } from '../../../parser/patch/spelling.ts';
import { writtenWords } from '../../../parser/pd/notes.ts';
import type { BoxNode, PatchTree, Word } from '../../../parser/tree.ts';
import { formatNumber, formatWord } from '../../../parser/words.ts';

export const CHARACTER_WIDTH = 7;
export const LINE_HEIGHT = 16;
export const PORT_WIDTH = 7;
const LONGEST_LINE = 60;
const LARGEST_SIDE = 2000;
const PADDING = 5;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export function numberIn(words: readonly Word[], index: number, otherwise: number): number {
  const word = words[index];
  return typeof word === 'number' && Number.isFinite(word) ? word : otherwise;
}

function joined(words: readonly Word[]): string {
  const shown = (word: Word) => (typeof word === 'string' ? word : formatWord(word));
  const isStop = (word: Word) => typeof word === 'object' && (word.kind === 'comma' || word.kind === 'semi');
  return words.map((word, i) => (i === 0 || isStop(word) ? '' : ' ') + shown(word)).join('');
}

export function displayText(box: BoxNode): string {
  switch (box.kind) {
    case 'param':
      return `param ${joined([box.name, box.initial])} ${box.range?.map(formatNumber).join('..') ?? ''}`.trimEnd();
    case 'cue':
      return `at ${spellTime(box.milliseconds)}`;
    case 'floatatom':
      return '0';
    case 'symbolatom':
    case 'listbox':
      return '';
    case 'array':
    case 'scalar':
      return joined([box.kind, ...box.words.slice(0, box.kind === 'array' ? 2 : 1)]);
    case 'subpatch':
      return joined(box.words);
    default:
      return joined(writtenWords(box));
  }
}

/** Pd breaks a box's text after each semicolon, and at its width. */
export function linesOf(box: BoxNode): string[] {
  const width = Math.min(Math.max(1, Math.round(box.width ?? LONGEST_LINE)), 1000);
  const line = new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S{1,${width}}`, 'gsu');
  const lines = displayText(box)
    .split(/(?<=;) /)
    .flatMap((part) => part.match(line) ?? []);
  return lines.length > 0 ? lines : [''];
}

export type Widget = 'bng' | 'tgl' | 'hsl' | 'vsl' | 'hradio' | 'vradio' | 'nbx' | 'vu' | 'cnv';
const WIDGET = /^(?:bng|tgl|[hv]sl|[hv]radio|nbx|vu|cnv)$/;

export function widgetOf(box: BoxNode): Widget | undefined {
  const name = box.kind === 'object' ? box.words[0] : undefined;
  return typeof name === 'string' && WIDGET.test(name) ? (name as Widget) : undefined;
}

function widgetSize(widget: Widget, words: readonly Word[]): [number, number] {
  const [first, second, cells] = [numberIn(words, 1, 15), numberIn(words, 2, 15), numberIn(words, 4, 8)];
  switch (widget) {
    case 'hsl':
      return [numberIn(words, 1, 128), second];
    case 'vsl':
    case 'vu':
      return [first, numberIn(words, 2, 128)];
    case 'hradio':
      return [first * cells, first];
    case 'vradio':
      return [first, first * cells];
    case 'nbx':
      return [numberIn(words, 1, 5) * CHARACTER_WIDTH + 14, second];
    case 'cnv':
      return [numberIn(words, 2, 100), numberIn(words, 3, 60)];
    default:
      return [first, first];
  }
}

/** The words of `#X coords`, if the subpatch shows on its parent. */
export function graphCoords({ directives }: PatchTree): readonly Word[] | undefined {
  return directives.findLast((words) => words[0] === 'coords' && numberIn(words, 7, 0) > 0);
}

export function sizeOf(box: BoxNode): Size {
  const widget = widgetOf(box);
  const coords = box.kind === 'subpatch' ? graphCoords(box.body) : undefined;
  let fixed = coords && [numberIn(coords, 5, 200), numberIn(coords, 6, 140)];
  if (widget && box.kind === 'object') fixed = widgetSize(widget, box.words);
  if (fixed) {
    const [width, height] = fixed.map((side) => Math.min(Math.max(1, side), LARGEST_SIDE));
    return { width, height };
  }
  const lines = linesOf(box);
  let columns = box.width ?? lines.reduce((most, { length }) => Math.max(most, length), 3);
  if (box.kind === 'floatatom' || box.kind === 'symbolatom' || box.kind === 'listbox') {
    columns = numberIn(box.words, 0, 0) || (box.kind === 'floatatom' ? 5 : 10);
  }
  const flag = box.kind === 'message' ? PADDING : 0;
  const width = Math.min(Math.max(1, columns) * CHARACTER_WIDTH, LARGEST_SIDE) + PADDING + flag;
  return { width, height: lines.length * LINE_HEIGHT + PADDING };
}

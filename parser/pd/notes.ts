/**
 * Pd has no names, params or cues, so `convert` builds them from Pd's objects and leaves comments that say what they
 * were. Pd ignores these notes. We read them, and get the original boxes back.
 */
import { withAttributes } from '../attributes.ts';
import { COMPATIBILITY } from '../compatibility.ts';
import type { Report } from '../report.ts';
import type { BoxNode, ObjectNode, ParamNode, PatchTree, RecordNode, Word } from '../tree.ts';
import { formatWord } from '../words.ts';

export const NOTE = 'tf:';

/** An object's or message's words, with its attributes after them. */
export function writtenWords(box: ObjectNode | RecordNode): Word[] {
  const attributes = box.kind === 'object' ? box.attributes : [];
  return [...box.words, ...attributes.flatMap(({ name, values }) => [`@${name}`, ...values])];
}

/** The words of each kind of note. */
export const notes = {
  /** For whoever opens the file. */
  about: (): Word[] => [NOTE, 'about', ...'these notes: tildeflow reads names and params back from them'.split(' ')],
  /** Before the boxes of a named chain. */
  name: (name: string, count: number): Word[] => [NOTE, 'name', name, count],
  /** Before a box with params or attributes, whose words in Pd are the first few of these. */
  text: (box: ObjectNode | RecordNode): Word[] => [NOTE, 'text', ...writtenWords(box)],
  /** First in the subpatch that stands for a param. */
  param: ({ name, initial, range }: ParamNode): Word[] => [NOTE, 'param', name, initial, ...(range ?? [])],
  /** First in the subpatch that stands for a cue. */
  at: (milliseconds: number): Word[] => [NOTE, 'at', milliseconds],
  /** First in a subpatch that only Pd needs. */
  helper: (): Word[] => [NOTE, 'helper'],
  /** In the file that stands for `patch name { … }`. */
  patch: (nesting: number): Word[] => [NOTE, 'patch', nesting],
  /** In a file that does not follow the newest Pd. */
  dialect: (statement: readonly Word[]): Word[] => [NOTE, ...statement],
  /** A comment that must not count as a box. */
  remark: (words: readonly Word[]): Word[] => [NOTE, '#', ...words],
};

function noteIn(box: BoxNode | undefined): readonly Word[] | undefined {
  return box?.kind === 'comment' && box.words[0] === NOTE ? box.words.slice(1) : undefined;
}

/** What a box stands for: itself, a param, a cue, or nothing. `[inlet tf: name]` is the inlet that a param gives us. */
function standsFor(box: BoxNode, report: Report): BoxNode | undefined {
  if (box.kind === 'object' && box.words[0] === 'inlet' && box.words[1] === NOTE) return undefined;
  if (box.kind !== 'subpatch') return box;
  const { at, x, y } = box;
  const [kind, first, initial, min, max] = noteIn(box.body.boxes[0]) ?? [];
  if (kind === 'helper') return undefined;
  if (kind === 'at' && typeof first === 'number') return { kind: 'cue', milliseconds: first, at, x, y };
  if (kind === 'param' && typeof first === 'string' && typeof initial !== 'object') {
    const range = typeof min === 'number' && typeof max === 'number' ? ([min, max] as const) : undefined;
    return { kind: 'param', name: first, initial: initial ?? '', range, at, x, y };
  }
  return { ...box, body: readNotes(box.body, report) };
}

/** The box as its note has it, unless it has been changed in Pd since. */
function asWritten(box: BoxNode, written: readonly Word[]): BoxNode | undefined {
  if ((box.kind !== 'object' && box.kind !== 'message') || box.words.length > written.length) return undefined;
  const inPd = box.words.map(formatWord);
  const words = written.map((word, i): Word => {
    const isParam = typeof word === 'string' && word.startsWith('$') && formatWord(word) !== inPd[i];
    return isParam ? { kind: 'param', name: word.slice(1) } : word;
  });
  const isKept = (word: Word, i: number) => i >= inPd.length || word !== written[i] || formatWord(word) === inPd[i];
  if (!words.every(isKept)) return undefined;
  return box.kind === 'object' ? withAttributes({ ...box, words }) : { ...box, words };
}

export function readNotes(tree: PatchTree, report: Report): PatchTree {
  const boxes: BoxNode[] = [];
  const remarks = [];
  const directives = [...tree.directives];
  const newIndex = new Map<number, number>();
  let [chain, boxesLeft] = ['', 0];
  let nesting: number | undefined;
  let written: readonly Word[] | undefined;
  for (const [index, original] of tree.boxes.entries()) {
    const [kind, ...rest] = noteIn(original) ?? [];
    if (kind === 'name' && typeof rest[1] === 'number') [chain, boxesLeft] = [formatWord(rest[0]), rest[1]];
    else if (kind === 'patch' && typeof rest[0] === 'number') nesting = rest[0];
    else if (kind === 'about') continue;
    else if (kind === COMPATIBILITY) directives.push([kind, ...rest]);
    else if (kind === 'text') written = rest;
    else if (kind === '#') remarks.push({ text: rest.map(formatWord).join(' '), before: boxes.length });
    else {
      let box = standsFor(original, report);
      if (!box) continue;
      const restored = written && asWritten(box, written);
      if (written && !restored) {
        const hint = `Delete the comment "${NOTE} text …" before it, or make the same change there.`;
        report.warning(box.at, 'this box no longer matches its note, so its params and attributes are lost', hint);
      }
      box = restored ?? box;
      written = undefined;
      newIndex.set(index, boxes.push(box.kind !== 'comment' && boxesLeft-- > 0 ? { ...box, chain } : box) - 1);
    }
  }
  const cords = tree.cords.flatMap(({ arrow, from, to }) => {
    const [source, sink] = [newIndex.get(from.box), newIndex.get(to.box)];
    if (source === undefined || sink === undefined) return [];
    return [{ arrow, from: { ...from, box: source }, to: { ...to, box: sink } }];
  });
  return { ...tree, boxes, cords, directives, remarks, nesting };
}

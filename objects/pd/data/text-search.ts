import { type Atom, type Atoms, control, defineControl, floatOf, type Word } from '../../../runtime/authoring/index.ts';
import { argument, toInt } from '../../shared/messages.ts';
import { SOURCE_HELP, sourceInlet } from './client.ts';
import { SCORE, textClient } from './text.ts';

/** For each way to compare: whether a field matches, given its excess over the key. The least excess wins. */
const TESTS = new Map<Atom, (excess: number) => boolean>([
  ['>', (excess) => excess > 0],
  ['>=', (excess) => excess >= 0],
  ['<', (excess) => excess < 0],
  ['<=', (excess) => excess <= 0],
  ['near', () => true],
]);

interface Key {
  readonly field: number;
  /** Without it, the field must be equal. */
  readonly test?: (excess: number) => boolean;
}

function keysOf(args: Atoms): Key[] {
  const keys = args.flatMap((atom, i) =>
    typeof atom === 'number' ? [{ field: Math.max(0, toInt(atom)), test: TESTS.get(args[i - 1]) }] : [],
  );
  return keys.length > 0 ? keys : [{ field: 0 }];
}

function matches({ test }: Key, word: Word | undefined, wanted: Atom): boolean {
  if (!test) return word === wanted;
  return typeof word === 'number' && typeof wanted === 'number' && test(word - wanted);
}

function isCloser(keys: readonly Key[], wanted: Atoms, words: readonly Word[], best: readonly Word[]): boolean {
  for (const [i, { field, test }] of keys.entries()) {
    if (!test) continue;
    const [ours, theirs] = [words, best].map((line) => Math.abs((line[field] as number) - floatOf(wanted[i])));
    if (ours !== theirs) return ours < theirs;
  }
  return false;
}

export const textSearch = defineControl({
  name: 'text search',
  help: 'Finds the line of a text that best matches a list.',
  example: `${SCORE}at 10ms: (63) -> [text search score near 0] -> [print]`,
  args: [
    argument(
      'text and fields',
      'rest',
      `${SOURCE_HELP}; then the fields to compare, each optionally after >, >=, <, <= or near.`,
    ),
  ],
  inlets: { in: control('What to look for. Further atoms are compared with the following fields.'), ...sourceInlet },
  outlets: { out: control("The line's number, or -1.") },
  messages: { 'range ONSET COUNT': 'Searches only these lines.' },
  create(box) {
    const client = textClient(box);
    const given = keysOf(client.args);
    const last = given[given.length - 1];
    let [onset, count] = [0, Infinity];
    const list = (wanted: Atoms) => {
      const lines = client.find()?.lines;
      if (!lines) return;
      if (wanted.length < given.length) box.warn(`${given.length} keys are needed`);
      const keys = wanted.map((_, i) => given[i] ?? { ...last, field: last.field + i + 1 - given.length });
      const isExact = keys.every(({ test }) => !test);
      let best = -1;
      for (let index = onset; index < Math.min(lines.length, onset + count) && !(isExact && best >= 0); index++) {
        const { words, end } = lines[index];
        // Pd overlooks the last word of a text that does not end in a semicolon.
        const length = end ? words.length : words.length - 1;
        box.spend(0.125);
        if (!keys.every((key, i) => key.field < length && matches(key, words[key.field], wanted[i]))) continue;
        if (best < 0 || isCloser(keys, wanted, words, lines[best].words)) best = index;
      }
      box.outlets[0].float(best);
    };
    const range = (atoms: Atoms) =>
      void ([onset, count] = [0, 1].map((i) => Math.max(0, Math.trunc(floatOf(atoms[i])))));
    return { inlets: [{ list, messages: { range } }, client.inlet] };
  },
});

import {
  type Atoms,
  control,
  defineControl,
  floatOf,
  formatNumber,
  portable,
} from '../../../runtime/authoring/index.ts';

const DIMENSIONS = 10;

interface Candidate {
  readonly direction: readonly number[];
  /** Choices made since this one was last chosen, counting from 1. */
  age: number;
}

const vectorOf = (atoms: Atoms): number[] => Array.from({ length: DIMENSIONS }, (_, i) => floatOf(atoms[i]));
const dot = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, x, i) => Math.fround(sum + x * b[i]), 0);

export const choice = defineControl({
  name: 'choice',
  help: 'Finds which of its stored vectors points most nearly the way of a list.',
  example: '[loadbang] -> (add 1 0, add 0 1, 0.2 0.9) -> [choice] -> [print]',
  args: [{ name: 'vary', type: 'float', help: 'If not zero, those chosen lately are avoided.' }],
  inlets: { in: control(`A list of up to ${DIMENSIONS} floats.`) },
  outlets: { index: control('The number of the best match from 0, or -1 if there is none.') },
  messages: { 'add FLOATS': 'Stores a vector.', clear: 'Forgets them all.', print: 'Shows them on the console.' },
  create(box) {
    const avoidsRepeats = floatOf(box.args[0]) !== 0;
    const candidates: Candidate[] = [];
    function add(atoms: Atoms): void {
      const vector = vectorOf(atoms);
      const length = Math.sqrt(dot(vector, vector)) || 1;
      box.checkAtomCount(DIMENSIONS * candidates.push({ direction: vector.map((x) => x / length), age: 2 }));
    }
    function list(atoms: Atoms): void {
      const wanted = vectorOf(atoms);
      let [best, bestScore] = [-1, 0];
      box.spend(candidates.length);
      candidates.forEach(({ direction, age }, index) => {
        const score = dot(direction, wanted) * (avoidsRepeats ? portable.log(age) : 1);
        if (score > bestScore) [best, bestScore] = [index, score];
      });
      if (best >= 0) candidates.forEach((candidate, index) => (candidate.age = index === best ? 1 : candidate.age + 1));
      box.outlets[0].float(best);
    }
    const print = () =>
      candidates.forEach(({ direction }, index) =>
        box.post(`${index}: ${direction.map((x) => formatNumber(x)).join(' ')}`),
      );
    return { inlets: [{ list, messages: { add, print, clear: () => void (candidates.length = 0) } }] };
  },
});

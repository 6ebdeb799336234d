/** Objects that read and write single points of a table. */
import { type Box, control, defineControl, type Methods, symbolOf } from '../../../runtime/authoring/index.ts';
import { argument, clamp, toInt, withSymbol } from '../../shared/messages.ts';
import { findTable } from './table.ts';

const { fround } = Math;

const NAMED = {
  args: [argument('table', 'symbol', "The table's name.")],
  messages: { 'set NAME': 'Picks another table.' },
};

/** The first inlet of a box that does something with a float and its table. */
function onTable(box: Box, action: (samples: Float32Array, value: number) => void): Methods {
  let name = symbolOf(box.args[0]);
  return {
    float(value) {
      const table = findTable(box, name);
      if (table) action(table.samples, value);
    },
    messages: { set: withSymbol(box, (other) => (name = other)) },
  };
}

const reader = (name: string, help: string, read: (samples: Float32Array, index: number) => number) =>
  defineControl({
    name,
    help,
    example: `[table notes 8]\n[loadbang] -> (3) -> [${name} notes] -> [print]`,
    ...NAMED,
    inlets: { index: control('Which point, from 0.') },
    outlets: { out: control('Its value.') },
    create: (box) => ({ inlets: [onTable(box, (samples, index) => box.outlets[0].float(read(samples, index)))] }),
  });

const indexIn = (samples: Float32Array, index: number): number => clamp(toInt(index), 0, samples.length - 1);

/** The cubic through the four points around the index. */
function interpolate(samples: Float32Array, index: number): number {
  if (samples.length < 4) return 0;
  if (!(index > 1)) return samples[1];
  if (index >= samples.length - 2) return samples[samples.length - 2];
  const whole = Math.trunc(index);
  const [a, b, c, d] = samples.subarray(whole - 1, whole + 3);
  const [t, rise] = [index - whole, fround(c - b)];
  return b + t * (rise - fround(0.1666667) * (1 - t) * ((d - a - 3 * rise) * t + (d + 2 * a - 3 * b)));
}

const tabwrite = defineControl({
  name: 'tabwrite',
  help: 'Writes one point of a table.',
  example: '[table notes 8]\n[loadbang] -> (60 3) -> [tabwrite notes]',
  ...NAMED,
  inlets: { value: control('The number to write.'), index: control('Which point, from 0.') },
  outlets: {},
  create(box) {
    let index = 0;
    const hot = onTable(box, (samples, value) => (samples[indexIn(samples, index)] = value));
    return { inlets: [hot, { float: (value) => void (index = value) }] };
  },
});

export const tablePoints = [
  reader('tabread', 'Reads one point of a table.', (samples, index) => samples[indexIn(samples, index)] ?? 0),
  reader('tabread4', 'Reads a table between its points, by four-point interpolation.', interpolate),
  tabwrite,
];

/** Objects that read and write single points of a table. */
import {
  type Box,
  control,
  declared,
  defineControl,
  flow,
  type Methods,
  type SampleBuffer,
  symbolOf,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { argument, storing, withSymbol } from '../../shared/messages.ts';
import { findTable } from './table.ts';

const { add, clamp, ge, gt, intAdd, integer, lengthOf, lt, mul, readSample, select, single, sub, toInt } = flow;

const NAMED = {
  args: [argument('table', 'symbol', "The table's name.")],
  messages: { 'set NAME': 'Picks another table.' },
};

/** The first inlet of a box that does something with a float and its table. */
function onTable(box: Box, action: (table: SampleBuffer, value: Value) => void): Methods {
  const name = flow.fixed(symbolOf(box.args[0]));
  return declared({
    float(value) {
      const table = findTable(box, name.get());
      if (table) action(table, value);
    },
    messages: { set: withSymbol(box, (other) => name.set(other)) },
  });
}

const reader = (name: string, help: string, read: (table: SampleBuffer, index: Value) => Value) =>
  defineControl({
    name,
    help,
    example: `[table notes 8]\n[loadbang] -> (3) -> [${name} notes] -> [print]`,
    ...NAMED,
    inlets: { index: control('Which point, from 0.') },
    outlets: { out: control('Its value.') },
    create: (box) => ({ inlets: [onTable(box, (table, index) => box.outlets[0].float(read(table, index)))] }),
  });

const indexIn = (table: SampleBuffer, index: Value): Value => clamp(toInt(index), 0, intAdd(lengthOf(table), -1));

const SIXTH = Math.fround(0.1666667);

/**
 * The cubic through the four points a, b, c, d around the index, at t past b:
 * b + t · (c − b − (1 − t) / 6 · ((d − a − 3 (c − b)) · t + d + 2a − 3b)).
 */
function interpolate(table: SampleBuffer, index: Value): Value {
  const lastInner = intAdd(lengthOf(table), -2);
  const isWithin = flow.and(gt(index, 1), lt(index, lastInner));
  const whole = integer(select(gt(index, 1), flow.min(index, lastInner), 1));
  const a = readSample(table, intAdd(whole, -1));
  const b = readSample(table, whole);
  const c = readSample(table, intAdd(whole, 1));
  const d = readSample(table, intAdd(whole, 2));
  const t = sub(index, whole);
  const rise = single(sub(c, b));
  // Each step is rounded where Pd rounds it.
  const twist = single(mul(single(add(single(mul(3, rise)), single(sub(a, d)))), t));
  const bend = single(add(single(sub(twist, mul(2, a))), single(sub(single(mul(3, b)), d))));
  const between = add(b, mul(t, add(rise, mul(mul(SIXTH, sub(1, t)), bend))));
  return select(ge(lastInner, 2), select(isWithin, between, b), 0);
}

const tabwrite = defineControl({
  name: 'tabwrite',
  help: 'Writes one point of a table.',
  example: '[table notes 8]\n[loadbang] -> (60 3) -> [tabwrite notes]',
  ...NAMED,
  inlets: { value: control('The number to write.'), index: control('Which point, from 0.') },
  outlets: {},
  create(box) {
    const index = flow.stored();
    const hot = onTable(box, (table, value) => flow.writeSample(table, indexIn(table, index.get()), value));
    return { inlets: [hot, storing(index)] };
  },
});

export const tablePoints = [
  reader('tabread', 'Reads one point of a table.', (table, index) => readSample(table, indexIn(table, index))),
  reader('tabread4', 'Reads a table between its points, by four-point interpolation.', interpolate),
  tabwrite,
];

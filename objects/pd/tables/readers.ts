import {
  add,
  buffer,
  clamp,
  control,
  defineSignal,
  double,
  dual,
  floor,
  int,
  min,
  mul,
  not,
  pass,
  sampleIndex,
  select,
  signal,
  single,
  steering,
  sub,
  scratchBlock,
  and,
} from '../../../runtime/authoring/index.ts';
import { cubic, TURN, turnsOf } from '../../shared/dsp/index.ts';
import { exactCubic, exactPosition, isExact } from '../signal/exact.ts';
import { fineStep, oscillatorInlets, phaseMethods, runningPhase, turnsPerSample } from '../signal/phase.ts';
import { tabplay } from './tabplay.ts';
import { readingTable, SET_MESSAGE, TABLE_ARGUMENT, tableName, WAVE } from './table-name.ts';

const reader = { args: [TABLE_ARGUMENT], messages: SET_MESSAGE, outlets: { out: signal("The table's samples.") } };

const tabread = defineSignal({
  ...reader,
  name: 'tabread~',
  help: 'Looks a signal up in a table, without interpolation.',
  example: `${WAVE}\n[phasor~ 220] -> [*~ 512] -> [tabread~ wave] => [dac~]`,
  inlets: { index: steering(signal('The index, which is rounded down and kept inside the table.')) },
  create: readingTable,
  kernel: ({ index }) => buffer('table').read(int.truncate(index)),
});

/** The last bit of a double near this is worth 1, so adding it converts faster than `int.truncate`. */
const WHOLE_IN_LOW_WORD = 3 * 2 ** 51;

const tabread4 = defineSignal({
  ...reader,
  name: 'tabread4~',
  help: 'Looks a signal up in a table, with four-point interpolation.',
  example: `${WAVE}\n[phasor~ 220] -> [*~ 512] -> [+~ 1] -> [tabread4~ wave] => [dac~]`,
  inlets: {
    index: steering(signal('The index, which is kept from 1 to the size less 2.')),
    onset: dual({ help: 'Added to the index in double precision, for long tables.' }),
  },
  create: readingTable,
  variant: (box) => (box.isExact ? { isWide: box.pdVersion < 55 } : undefined),
  kernel({ index, onset }, { variant: exactly }) {
    const table = buffer('table');
    const position = clamp(add(double(index), onset), 1, int.toDouble(int.sub(table.length, 2)));
    const whole = min(floor(position), int.toDouble(int.max(int.sub(table.length, 3), 1)));
    const first = int.lowWordOf(add(whole, WHOLE_IN_LOW_WORD - 1));
    const [points, fraction] = [table.readFour(first), single(sub(position, whole))];
    const sample = exactly ? exactCubic(points, fraction, exactly.isWide) : cubic(points, fraction);
    return select(int.ge(table.length, 3), sample, 0);
  },
});

const GUARD_POINTS = 3;

const tabosc4 = defineSignal({
  ...reader,
  name: 'tabosc4~',
  args: [{ ...TABLE_ARGUMENT, help: 'The name of the table.' }],
  messages: { 'set NAME': 'Uses another table.' },
  help: 'A wavetable oscillator. The table holds a power of two of points, and three more for interpolation.',
  example: `${WAVE}\n[sig~ 220] -> [tabosc4~ wave] => [dac~]`,
  inlets: oscillatorInlets,
  create(box) {
    const { find, set } = tableName(box, (table) => {
      const period = table ? table.length - GUARD_POINTS : 1;
      if (period < 1 || period & (period - 1))
        box.warn(`its table has ${table?.length} points, not a power of two and three more`);
      box.bind('table', table);
    });
    return { inlets: [{ messages: { set } }, phaseMethods(box)], prepare: find };
  },
  variant: isExact,
  kernel({ freq }, { rate, blockSize, variant: exactly }) {
    const table = buffer('table');
    const period = int.sub(table.length, GUARD_POINTS);
    const isUsable = and(int.gt(period, 0), int.eq(int.and(period, int.sub(period, 1)), 0));
    // As in Pd, the phase waits while there is no table.
    const turns = mul(freq, select(isUsable, turnsPerSample(single(1), rate), 0));
    if (exactly) {
      const position = exactPosition(turns, int.toDouble(int.max(period, 1)), blockSize);
      const fraction = single(sub(position, floor(position)));
      return select(isUsable, exactCubic(table.readFour(int.truncate(position)), fraction, true), 0);
    }
    const phase = runningPhase(fineStep(turns, blockSize));
    const whole = int.truncate(mul(int.unsignedToDouble(phase), mul(int.toDouble(period), 1 / TURN)));
    return select(isUsable, cubic(table.readFour(whole), turnsOf(int.mul(phase, period))), 0);
  },
});

const tabreceive = defineSignal({
  ...reader,
  name: 'tabreceive~',
  help: 'Gives the start of a table as every block.',
  example: '[table block 64]\n[osc~ 440] -> [tabsend~ block]\n[tabreceive~ block] -> [*~ 0.1] => [dac~]',
  inlets: { in: control('Takes `set`.') },
  create: readingTable,
  kernel(_, { blockSize }) {
    const [table, block] = [buffer('table'), scratchBlock()];
    const isWhole = int.ge(table.length, blockSize);
    pass(isWhole, () => block.write(table.readBlock(0)));
    pass(not(isWhole), () => block.write(select(int.lt(sampleIndex, table.length), table.read(sampleIndex), 0)));
    return block.read();
  },
});

export const readers = [tabread, tabread4, tabosc4, tabplay, tabreceive];

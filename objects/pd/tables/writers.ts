import {
  and,
  blockState,
  buffer,
  cell,
  defineSignal,
  floatOf,
  flush,
  int,
  not,
  pass,
  sampleIndex,
  signal,
  type Atoms,
} from '../../../runtime/authoring/index.ts';
import { SET_MESSAGE, TABLE_ARGUMENT, writingTable } from './table-name.ts';

const POSITION = cell('position', 'i32');
const STOPPED = 0x7fffffff;

const tabwrite = defineSignal({
  name: 'tabwrite~',
  help: 'Records a signal into a table.',
  example: '[table take 4800]\n[osc~ 440], [loadbang] -> [tabwrite~ take]\nat 50ms: (10) -> [tabread take] -> [print]',
  args: [TABLE_ARGUMENT],
  inlets: { in: signal('The signal. A bang records from the start of the table to its end.') },
  outlets: {},
  messages: { ...SET_MESSAGE, 'start [INDEX]': 'Records from that sample on.', stop: 'Stops recording.' },
  create(box) {
    const position = box.cell(POSITION);
    const start = ([index]: Atoms) => position.set(Math.min(Math.max(0, Math.trunc(floatOf(index))), STOPPED));
    const stop = () => position.set(STOPPED);
    stop();
    return writingTable(box, { bang: () => start([]), messages: { start, stop } });
  },
  kernel({ in: x }, { blockSize }) {
    const [table, position] = [buffer('table'), blockState(POSITION)];
    const room = int.sub(table.length, position.value);
    const isWhole = int.ge(room, blockSize);
    pass(isWhole, () => table.writeBlock(position.value, flush(x)));
    pass(and(int.gt(room, 0), not(isWhole)), () => table.write(int.add(position.value, sampleIndex), flush(x)));
    const next = int.select(int.gt(room, blockSize), int.add(position.value, blockSize), STOPPED);
    // With no table, a recording waits for one.
    position.set(int.select(int.gt(table.length, 0), next, position.value));
  },
});

const tabsend = defineSignal({
  name: 'tabsend~',
  help: 'Writes every block of a signal to the start of a table.',
  example: '[table block 64]\n[osc~ 440] -> [tabsend~ block]\nat 50ms: (10) -> [tabread block] -> [print]',
  args: [TABLE_ARGUMENT],
  inlets: { in: signal('The signal.') },
  outlets: {},
  messages: SET_MESSAGE,
  create: (box) => writingTable(box),
  kernel({ in: x }, { blockSize }) {
    const table = buffer('table');
    const isWhole = int.ge(table.length, blockSize);
    pass(isWhole, () => table.writeBlock(0, flush(x)));
    pass(not(isWhole), () => table.write(sampleIndex, flush(x)));
  },
});

export const writers = [tabwrite, tabsend];

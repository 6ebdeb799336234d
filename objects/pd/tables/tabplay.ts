import {
  type Atoms,
  control,
  defineMultichannel,
  floatOf,
  type SampleBuffer,
  signal,
} from '../../../runtime/authoring/index.ts';
import { reportClock } from '../signal/report-clock.ts';
import { findTable, SET_MESSAGE, stopsOnSet, TABLE_ARGUMENT, tableNames, WAVE } from './table-name.ts';

export const tabplay = defineMultichannel({
  name: 'tabplay~',
  help: 'Plays a table, or a part of it, at its own speed.',
  example: `${WAVE}\n[loadbang] -> [metro 20] -> [tabplay~ wave] => [dac~]`,
  args: [TABLE_ARGUMENT],
  inlets: {
    in: control('A bang plays it all, a float plays from that sample, and a list gives a start and a length.'),
  },
  outlets: { out: signal("The table's samples."), done: control('A bang at the end of the longest table.') },
  messages: { ...SET_MESSAGE, stop: 'Stops playing.' },
  create(box) {
    let names = tableNames(box, box.args);
    let tables: (SampleBuffer | undefined)[] = [];
    let [position, limit] = [Infinity, Infinity];
    const done = reportClock(box, () => box.outlets[1].bang());
    function find(): void {
      tables = names.map((name) => findTable(box, name));
      for (const table of tables) if (table) box.uses(table, 'read');
    }
    function set(atoms: Atoms): void {
      const before = names;
      if (stopsOnSet(box, atoms)) position = Infinity;
      names = tableNames(box, atoms, before);
      if (names.length !== before.length) box.recompile();
      find();
    }
    function list(atoms: Atoms): void {
      const length = Math.trunc(floatOf(atoms[1]));
      position = Math.max(0, Math.trunc(floatOf(atoms[0])) || 0);
      limit = length > 0 ? position + length : Infinity;
    }
    function play(_: unknown, outputs: readonly Float32Array[]): void {
      let end = 0;
      for (let channel = 0; channel < outputs.length; channel++) {
        const [out, table] = [outputs[channel].fill(0), tables[channel]];
        const own = Math.min(limit, table?.length ?? 0);
        end = Math.max(end, own);
        if (!table || position >= own) continue;
        const { samples } = table;
        const [start, count] = [position, Math.min(out.length, own - position)];
        for (let i = 0; i < count; i++) out[i] = samples[start + i];
      }
      if (position >= end) return;
      position += outputs[0].length;
      if (position < end) return;
      position = Infinity;
      done.delay(0);
    }
    return {
      inlets: [{ list, messages: { set, stop: () => void (position = Infinity) } }],
      channels: () => names.length,
      prepare() {
        find();
        return play;
      },
    };
  },
});

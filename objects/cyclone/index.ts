/** cyclone 0.6.1: the objects of Max, as Pd's users know them. */
import type { Family } from '../../runtime/authoring/index.ts';
import { bufferObject } from './buffers/buffer.ts';
import { play } from './buffers/play.ts';
import { readers } from './buffers/readers.ts';
import { writers } from './buffers/writers.ts';
import { counter } from './control/counter.ts';
import { latches } from './control/latches.ts';
import { lists } from './control/lists.ts';
import { math as controlMath } from './control/math.ts';
import { random } from './control/random.ts';
import { ranges } from './control/ranges.ts';
import { remote } from './control/remote.ts';
import { routing as controlRouting } from './control/routing.ts';
import { statistics } from './control/statistics.ts';
import { symbols } from './control/symbols.ts';
import { time } from './control/time.ts';
import { zl } from './control/zl.ts';
import { coll } from './data/coll.ts';
import { pairs } from './data/pairs.ts';
import { recorders } from './data/recorders.ts';
import { table } from './data/table.ts';
import { bytes } from './midi/bytes.ts';
import { notes } from './midi/notes.ts';
import { seq } from './midi/seq.ts';
import { screen } from './screen.ts';
import { bits } from './signal/bits.ts';
import { delays } from './signal/delays.ts';
import { filters } from './signal/filters.ts';
import { followers } from './signal/followers.ts';
import { frames } from './signal/frames.ts';
import { math as signalMath } from './signal/math.ts';
import { meters } from './signal/meters.ts';
import { ramps } from './signal/ramps.ts';
import { routing as signalRouting } from './signal/routing.ts';
import { samplers } from './signal/samplers.ts';
import { shapers } from './signal/shapers.ts';
import { sources } from './signal/sources.ts';
import { watchers } from './signal/watchers.ts';

export const families: readonly Family[] = [
  { title: 'Routing messages', objects: [...controlRouting, ...latches, ...remote] },
  { title: 'Lists and symbols', objects: [zl, ...lists, ...symbols] },
  { title: 'Numbers', objects: [counter, ...controlMath, ...ranges, ...statistics, ...random] },
  { title: 'Time', objects: time },
  { title: 'Stored data', objects: [coll, table, ...pairs, ...recorders] },
  { title: 'MIDI', objects: [...notes, ...bytes, seq] },
  { title: 'Signal sources', objects: [...sources, ...ramps] },
  { title: 'Signal arithmetic', objects: [...signalMath, ...bits, ...shapers] },
  { title: 'Filters and delays', objects: [...filters, ...delays, ...followers, ...samplers, ...frames] },
  { title: 'Routing signals', objects: signalRouting },
  { title: 'Measuring signals', objects: [...meters, ...watchers] },
  { title: 'Buffers', objects: [bufferObject, play, ...readers, ...writers] },
  { title: 'The screen', objects: screen },
];

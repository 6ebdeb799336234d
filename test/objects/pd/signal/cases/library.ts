/** Our library patches, against the abstractions that come with Pd. */

const BURST = 'burst = [*~]\n[noise~] -> burst\n[loadbang] -> (1, 0 200) -> [line~] -> burst.1';

const reverberating = (box, firstControl) => `${BURST}
  room = [${box}]
  burst -> room
  room.0, room.2 -> [dac~]
  room.1 -> [dac~].1
  room.3 -> [*~ 0.5] -> [dac~].1
  at 300ms: (80) -> room.${firstControl}
  at 400ms: (99) -> room.${firstControl + 1}
  at 500ms: (700) -> room.${firstControl + 2}
  at 600ms: (90) -> room.${firstControl + 3}`;

export const library = {
  'output~': `
    out = [output~]
    [noise~] -> out
    [osc~ 300] -> out.1
    at 100ms: (level 90) -> out
    at 300ms: out
    at 500ms: out
    at 700ms: (level 120) -> out
    at 900ms: (level 0) -> out
    at 1200ms: out`,
  'hilbert~': 'split = [hilbert~] => [dac~]\n[noise~] -> split\nat 50ms: split.1',
  'complex-mod~': 'shift = [complex-mod~] => [dac~]\n[noise~] -> shift\n[noise~] -> shift.1\n[sig~ 123] -> shift.2',
  'rev1~': `${BURST}
    room = [rev1~]
    burst -> room -> [dac~]
    at 1ms: (95) -> room.1
    at 100ms: (85) -> room.1`,
  'rev1~ when cleared': 'room = [rev1~]\n[noise~] -> room -> [dac~]\nat 1ms: (90) -> room.1\nat 700ms: room.2',
  'rev2~': reverberating('rev2~ 100 90 2000 20', 1),
  'rev2~ without a crossover': reverberating('rev2~ 95 80 0 60', 1),
  'rev3~': `${reverberating('rev3~ 100 90 2000 20', 2)}\n[osc~ 200] -> room.1`,
};

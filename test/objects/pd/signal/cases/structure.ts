const SOURCE = '[noise~] -> [lop~ 2000]';

const reblocked = (settings, method = '') => `patch inner {
  [block~ ${settings}]
  [inlet~ ${method}] -> [lop~ 3000] -> ring -> [outlet~ ${method}]
  ring = [*~]
  [osc~ 700] -> ring.1
}
${SOURCE} -> [inner] -> [dac~]`;

const BLOCKINGS = [
  '1',
  '8 2',
  '64 2',
  '128',
  '128 4',
  '256 2',
  '1024 4',
  '64 1 4',
  '32 1 0.5',
  '256 2 2',
  '16 1 0.125',
  '0 1 2',
];

export const structure = {
  ...Object.fromEntries(BLOCKINGS.map((settings) => [`block~ ${settings}`, reblocked(settings)])),
  'upsampling with lin': reblocked('64 1 4', 'lin'),
  'upsampling with pad': reblocked('64 1 2', 'pad'),
  'block~ inside block~': `patch inner {
  [block~ 16]
  [inlet~] -> [hip~ 500] -> [outlet~]
}
patch outer {
  [block~ 256 2]
  [inlet~] -> [inner] -> [outlet~]
}
${SOURCE} -> [outer] -> [dac~]`,
  'switch~ with a block size': `patch inner {
  [inlet] -> [switch~ 128 2]
  [osc~ 700] -> [outlet~]
}
inner = [inner] -> [dac~]
at 10ms: (1) -> inner
at 41ms: (0) -> inner
at 70ms: (1) -> inner`,
  'a float to inlet~ and outlet~': `patch inner {
  [inlet~] -> [outlet~]
  [loadbang] -> (0.25) -> [outlet~]
}
inner = [inner]
inner.0 -> [dac~ 1]
inner.1 -> [dac~ 2]
at 10ms: (0.5) -> inner`,
  'the order of loadbangs': `patch leaf {
  [loadbang] -> [f $1] -> [print leaf]
}
patch branch {
  [loadbang] -> [print branch]
  [leaf 7]
}
[loadbang] -> [print first]
[clone leaf 2]
[branch]
[loadbang] -> [print last]`,
  clone: `patch voice {
  [inlet~] -> [*~ $1] -> [outlet~]
  [inlet] -> [outlet]
}
voices = [clone -s 1 voice 3]
${SOURCE} -> voices -> [dac~]
voices.1 -> [print]
at 1ms: (this 1, next 2, next a b, set 3, this, all 5 6, 2 symbol x, 1, 3 bang, next 1, set 9, this 0) -> voices.1`,
  'the sort order across abstractions': `patch writer {
  [noise~] -> [delwrite~ line 10]
}
patch reader {
  [delread~ line 0] -> [outlet~]
}
[reader] -> [dac~ 1]
[writer]
[reader] -> [dac~ 2]`,
};

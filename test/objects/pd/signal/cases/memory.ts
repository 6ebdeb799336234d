/** Delay lines, buses and tables. */

/** A cord through two subpatches has the writer sorted before the reader. */
const ordered = (writer, reader) => `
  patch first {
    [inlet~] -> [${writer}], [outlet~]
  }
  patch second {
    [inlet~]
    ${reader} -> [outlet~]
  }
  [noise~] -> [first] -> [second] -> [dac~]`;

const insideBlock = (size, body) => `
  patch inner {
    [block~ ${size}]
    ${body} -> [outlet~]
  }
  [noise~] -> [inner] -> [dac~]`;

const TABLE = '[table wave 11]\n[loadbang] -> (; wave 0 0.1 0.4 -0.2 0.8 0.5 -0.6 0.1 -1 0.1 0.4 -0.2)';

export const memory = {
  'delread~': `
    tap = [delread~ line 5.01] -> [dac~]
    writer = [delwrite~ line 20]
    [noise~] -> writer
    at 20ms: (0) -> tap
    at 35ms: (500) -> tap
    at 60ms: (clear) -> writer
    at 85ms: (-3) -> tap`,
  'delread~ after its writer': ordered('delwrite~ line 10', '[delread~ line 0.3]'),
  'delread~ beyond the line, after its writer': ordered('delwrite~ line 10.03', '[delread~ line 99]'),
  'delread~ of a line with no length': '[noise~] -> [delwrite~ line]\n[delread~ line 10] -> [dac~]',
  'delread4~': '[noise~] -> [delwrite~ line 9]\n[phasor~ 30] -> [*~ 12] -> [-~ 2] -> [delread4~ line] -> [dac~]',
  'vd~ after its writer': ordered('delwrite~ line 9', '[phasor~ 30] -> [*~ 12] -> [-~ 1] -> [vd~ line]'),
  'a delay line with feedback':
    'echo = [delread~ line 3] -> [*~ 0.8]\n[noise~], echo -> [delwrite~ line 3]\necho -> [dac~]',
  'a delay line inside block~ 1024': insideBlock(1024, '[inlet~] -> [delwrite~ line 30]\n[delread~ line 25]'),
  'a delay line inside block~ 1': insideBlock(
    1,
    'echo = [delread~ line 0] -> [*~ 0.9]\n[inlet~], echo -> [delwrite~ line 1]\necho',
  ),
  'delread~ beyond the line inside block~ 1': insideBlock(1, '[inlet~] -> [delwrite~ line 1]\n[delread~ line 50]'),
  'delread4~ in a larger block than its writer': `[noise~] -> [delwrite~ line 30]\n${insideBlock(256, '[inlet~] -> [+~ 12] -> [delread4~ line]')}`,
  'delread~ in a smaller block than its writer': `[noise~] -> [delwrite~ line 30]\n${insideBlock(16, '[inlet~]\n[delread~ line 4]')}`,
  'send~ and receive~': `
    [noise~] -> [send~ a]
    ear = [receive~ a] -> [dac~]
    [r~ b] -> [dac~].1
    [osc~ 300] -> [s~ b]
    at 30ms: (set b) -> ear
    at 60ms: (set nothing) -> ear`,
  'throw~ and catch~': `
    [catch~ a] -> [dac~]
    hand = [throw~ a]
    [noise~] -> hand
    [osc~ 300] -> [throw~ a]
    [catch~ b] -> [dac~].1
    at 30ms: (set b) -> hand
    at 60ms: (set nothing) -> hand`,
  'tabread~': `${TABLE}\n[phasor~ 41] -> [*~ 15] -> [-~ 2] -> [tabread~ wave] -> [dac~]`,
  'tabread4~': `${TABLE}
    reader = [tabread4~ wave]
    [phasor~ 41] -> [*~ 15] -> [-~ 2] -> reader -> [dac~]
    at 30ms: (2.5) -> reader.1
    at 60ms: (; wave resize 7)
    at 80ms: (; wave resize 3)`,
  'tabosc4~': `${TABLE}
    tone = [tabosc4~ wave] -> [dac~]
    [loadbang] -> (317) -> tone
    at 30ms: (0.4) -> tone.1
    at 50ms: (-100) -> tone
    at 80ms: (set nothing) -> tone`,
  'tabwrite~ and tabplay~': `
    [table take 1000]
    recorder = [tabwrite~ take]
    player = [tabplay~ take]
    player -> [dac~]
    [noise~], [loadbang] -> recorder
    [loadbang] -> clock
    clock = [timer] -> [print done]
    player.1 -> clock.1
    at 25ms: player
    at 50ms: (start 300) -> recorder
    at 55ms: (stop) -> recorder
    at 60ms: (250 500) -> player
    at 80ms: (100) -> player
    at 90ms: (stop) -> player`,
  'tabsend~ and tabreceive~': `
    [table long 100]
    [table short 40]
    [noise~] -> [tabsend~ long], [tabsend~ short]
    [tabreceive~ long] -> [dac~]
    [tabreceive~ short] -> [dac~].1`,
  'loop~': `
    looper = [loop~]
    looper -> [dac~]
    looper.1 -> [/~ 1000] -> [dac~].1
    [loadbang] -> (1.3) -> looper
    [phasor~ 13] -> [*~ 700] -> [-~ 100] -> looper.1
    at 30ms: (set 0.5) -> looper
    at 51ms: looper`,
};

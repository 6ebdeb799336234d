import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectSameCompiled } from '../../../../support/compiled.ts';
import { propertyRuns } from '../../../../support/properties.ts';

/** Each is a box's text, its inlets and its outlets. `N` stands for a number, `T` for a time and `B` for a box. */
const each = (texts, inlets, outlets) => texts.split(' | ').map((text) => [text, inlets, outlets]);
const withNumber = (names) => names.replaceAll(' ', ' N | ') + ' N';

const ARITHMETIC = [
  ...each(withNumber('+ - * / pow log max min == != > < >= <= & && || << >> % mod div atan2 f i random'), 2, 1),
  ['| N', 2, 1],
  ...each('abs | sqrt | exp | wrap | sin | mtof | ftom | dbtorms | change | b', 1, 1),
  ['clip N N', 3, 1],
  ...each('expr $f1 * $f2 + N | expr if($f1 > N , 3 , $f2) / 2 | expr $i1 % $i2 + ~$i1 | expr pow($f1 , $f2)', 2, 1),
  ...each('expr t[$f1] + a | expr t[$f1] = $f1 | expr a = $f1 + random(0 , 9) | expr sum("t") + size("t")', 1, 1),
  ['expr $f1 + 1 ; t[$f1] * a', 1, 2],
];
const ROUTING = [
  ...each('t b b | t f f | t b f | t a a | t l s | unpack | unpack s f | list split 1', 1, 2),
  ...each('moses N | swap N | sel N | route N | route go | sel go', 2, 2),
  ...each('sel 0 1 | route 1 2 | route bang float | route list go', 1, 3),
  ...each('spigot 1 | spigot | pack | pack s f | pack f s | symbol go | list append 1 | list prepend go', 2, 1),
  ...each('list trim | list length | v a | v b | tabread t | tabread4 t | tabread none | probe | through', 1, 1),
  ...each('s x | s y | print', 1, 0),
  ...each('r x | r y', 0, 1),
  ...each('s | tabwrite t', 2, 0),
  ['pack 0 N 1', 3, 1],
  ['until', 2, 1],
  ['floatatom 5 0 0 0 - - -', 1, 1],
];
const TIME = [
  ...each('metro T | delay T | delay 0 | timer | pipe T', 2, 1),
  ['line 0 T', 3, 1],
  ...each('bng | tgl | hsl | nbx | hradio | hdl', 1, 1),
  ...each('tgl 15 0 x y empty 0 0 0 10 0 0 0 0 1 | bng 15 250 50 0 y y empty 0 0 0 10 0 0 0', 1, 1),
];
const messages = (texts) => each(texts, 1, 1).map(([text, ...ports]) => [`(${text}`, ...ports]);
const MESSAGES = [
  ...messages('N | N | N T | N T , N T T | $1 T | $2 $1 | go $1 | symbol go | symbol x | stop | set N | bang'),
  ...messages('; x $1 ; y N | $1 ; t N $1 | a$1 | $0-a | tempo 2 msec | seed N | list | float go | ; a $1'),
];
const EDITS = messages(
  '; pd-test.pd disconnect B 0 B 0 | ; pd-test.pd connect B 0 B 0 | ; pd-inner clear | ; pd-inner obj 0 0 r x |' +
    ' ; pd-inner obj 0 0 osc~ | ; t resize N | ; t rename u ; u rename t | set u | send y | receive x | ; pd dsp $1',
);
const SIGNALS = [
  ['line~', 2, 0],
  ['vline~', 3, 0],
  ['osc~ 300', 2, 0],
  ['sig~ N', 1, 0],
  ['phasor~ 70', 2, 0],
  ['snapshot~', 1, 1],
  ['bang~', 0, 1],
];
const NUMBERS = [0, 1, 1, 2, 2, 3, 5, 7, -1, -3, 0.5, 0.1, 60, 1e10, -1e30];
const TIMES = [0.3, 1, 1, 2, 2.5, 7];

const kind = fc.oneof(
  ...[[ARITHMETIC, 6], [ROUTING, 6], [TIME, 2], [MESSAGES, 4], [EDITS, 1], [SIGNALS, 3]].map(([kinds, weight]) => ({
    arbitrary: fc.constantFrom(...kinds),
    weight,
  })),
); // prettier-ignore
const picks = (count) => fc.array(fc.noBias(fc.nat(9999)), { minLength: count, maxLength: count });
const boxes = fc.array(fc.tuple(fc.noBias(kind), picks(10)), { minLength: 1, maxLength: 40, size: 'max' });

/** Each box is fed by earlier ones, so that most get messages. Some also feed an earlier one. */
function patchOf(chosen) {
  const records = ['obj 0 0 loadbang', 'obj 0 0 metro 1', 'obj 0 0 random 4', 'obj 0 0 table t 8', 'obj 0 0 dac~ 1'];
  records.push('obj 0 0 v a', 'obj 0 0 osc~ 50', 'restore 0 0 pd inner');
  const cords = ['0 0 1 0', '1 0 2 0'];
  const [sources, targets] = [['1 0', '2 0'], []]; // prettier-ignore
  for (const [[text, inlets, outlets], [first, second, third, back, odds, ...numbers]] of chosen) {
    const index = records.length;
    let next = 0;
    const choices = { N: NUMBERS, T: TIMES, B: Array.from({ length: index + 4 }, (_, box) => box) };
    const filled = text.replace(/\b[NTB]\b/g, (mark) => choices[mark][numbers[next++] % choices[mark].length]);
    const words = filled.replace(/[$,;]/g, '\\$&');
    records.push(
      words[0] === '('
        ? `msg 0 0 ${words.slice(1)}`
        : words.replace(/^(?:(floatatom)|)/, (_, atom) => `${atom ?? 'obj'} 0 0 `),
    );
    const source = (pick) => sources[pick % 2 ? pick % sources.length : Math.max(0, sources.length - 1 - (pick % 3))];
    if (inlets > 0) cords.push(`${source(first)} ${index} 0`);
    if (inlets > 0 && odds % 2) cords.push(`${source(second)} ${index} ${third % inlets}`);
    for (let inlet = 0; inlet < inlets; inlet++) targets.push(`${index} ${inlet}`);
    if (outlets > 0 && targets.length > 0 && odds % 19 === 0)
      cords.push(`${index} 0 ${targets[back % targets.length]}`);
    for (let outlet = 0; outlet < outlets; outlet++) sources.push(`${index} ${outlet}`);
    if (text === 'snapshot~') cords.push(`6 0 ${index} 0`);
    else if (text.includes('~ ') || text.endsWith('line~')) if (!/^(\(|expr)/.test(text)) cords.push(`${index} 0 4 0`);
    if (outlets > 0 && odds % 3 === 0) cords.push(`${index} ${back % outlets} ${records.push('obj 0 0 probe') - 1} 0`);
  }
  const lines = records.map(
    (record) => `${record.startsWith('restore') ? '#N canvas 0 0 9 9 inner 0;\n' : ''}#X ${record};`,
  );
  return ['#N canvas 0 0 9 9 12;', ...lines, ...cords.map((cord) => `#X connect ${cord};`), ''].join('\n');
}

const files = { '/patches/through.patch': '[inlet] -> [outlet]' };
const settings = fc.record({
  compileMessagesAfter: fc.constantFrom(0, 0, 0, 5),
  keepGoing: fc.constantFrom(true, true, true, false),
  limits: fc.record({ messages: fc.constantFrom(1500, 6000, 6000), depth: fc.constantFrom(45, 60, 1000) }),
});

test('compiled messages give the same order, results, warnings, depth, steps and errors as closures', () => {
  const shares = [];
  const property = fc.property(boxes.map(patchOf), settings, (text, options) => {
    shares.push(expectSameCompiled(text, { ...options, files }).share);
  });
  // Shrinking takes minutes, so a failure shows the patch as it was drawn.
  fc.assert(property, { ...propertyRuns(60), endOnFailure: true });
  expect(shares.filter((share) => share > 0.3).length).toBeGreaterThan(shares.length / 4);
});

/**
 * A transcript is what Pd answered to a run of messages: 0.53, unless the file's name says 0.56.
 * Paragraphs are independent cases:
 *
 *   [moses 5]         the box under test, as Pd saves it; `#X …` is a whole record
 *   + r pitch         another box or record, whose first outlet shows under its number, as `+1:`
 *   > 1: 7            a message, here to inlet 1, with plain `;`, `,` and `$`
 *   > wait 50         lets milliseconds pass
 *   0: 3              what came out of outlet 0
 */
const MOST_OUTLETS = 5;

export const casesOf = (text) =>
  text
    .trim()
    .split('\n\n')
    .map((paragraph) => paragraph.split('\n'));

const stepsOf = (lines) => lines.filter((line) => line.startsWith('> '));

/** A patch that plays a case, and how many seconds that takes. Cords to outlets that are not there fail. */
export function patchOf(lines) {
  const [records, cords] = [['#N canvas 0 0 400 300 12'], []];
  let [count, depth, milliseconds] = [0, 0, 1];
  function add(text) {
    if (text.startsWith('#X connect')) return void cords.push(text);
    records.push(text.startsWith('#') ? text : `#X obj 10 20 ${text}`);
    depth += Number(text.startsWith('#N canvas')) - Number(text.startsWith('#X restore'));
    return depth > 0 || text.startsWith('#A') ? undefined : count++;
  }
  const join = (from, to, outlet = 0, inlet = 0) => (cords.push(`#X connect ${from} ${outlet} ${to} ${inlet}`), to);

  const subject = add(lines[0].replace(/^\[(.*)\]$/, '$1'));
  const others = lines.filter((line) => line.startsWith('+ ')).map((line) => add(line.slice(2)));
  for (let outlet = 0; outlet < MOST_OUTLETS; outlet++) join(subject, add(`print ${outlet}`), outlet);
  for (const box of others) if (box !== undefined) join(box, add(`print +${box}`));
  const start = add('loadbang');
  let cue = join(start, add('delay 1'));
  for (const step of stepsOf(lines)) {
    join(join(cue, add('#X msg 0 0 step')), add('print -n'));
    const [, inlet = 0, text] = /^> (?:(\d+): )?(.*)/.exec(step);
    if (text.startsWith('wait ')) cue = join(start, add(`delay ${(milliseconds += Number(text.slice(5)))}`));
    else
      join(join(cue, add(`#X msg 0 0 ${text.replace(/\b,/g, ' ,').replace(/[;,$\\]/g, '\\$&')}`)), subject, 0, inlet);
  }
  return { text: `${[...records, ...cords].join(';\n')};\n`, seconds: (milliseconds + 5) / 1000 };
}

/** The case again, with these printed lines as its answers. */
export function transcriptOf(lines, prints) {
  const steps = stepsOf(lines);
  const head = lines.filter((line, i) => i === 0 || line.startsWith('+ '));
  return [...head, ...prints.map((line) => (line === 'step' ? steps.shift() : line.trimEnd()))];
}

/** `--at` and `--score`, which set params, receivers and controls at given times. */
import { InvalidArgumentError } from 'commander';
import { decodeText } from '../../../parser/encoding.ts';
import { wordsOf } from '../../../parser/words.ts';
import type { Score } from '../../engine/patch/options.ts';
import { readNamedFile } from '../../hosts/node/find-patch.ts';
import { atomsOf, nameAndValue, seconds } from './values.ts';

const EXAMPLE = '2s:density=200';

/** `TIME:NAME=VALUE`, where the time may have colons of its own, as in `1:30`. */
export function timedAssignment(text: string, earlier: Score = []): Score {
  const [left, value] = nameAndValue(text, EXAMPLE);
  const [, time, name] = /^((?:[\d.]+:(?=[\d.]+:))*[^:]+):\s*(.+)$/s.exec(left) ?? [];
  if (name === undefined) throw new InvalidArgumentError(`Give a time, a name and a value, such as ${EXAMPLE}.`);
  return [...earlier, { time: seconds(time), name, values: atomsOf(value) }];
}

/**
 * `[qlist]`'s format: `WAIT NAME VALUES;`, where the wait, in milliseconds since the line before, may be left out.
 * A comma starts another message to the same name.
 */
export function parseScore(text: string): Score {
  const events: { time: number; name: string; values: (number | string)[] }[] = [];
  let milliseconds = 0;
  let place = 'start' as 'start' | 'waited' | 'message' | 'comma';
  for (const written of wordsOf(text)) {
    const word = typeof written === 'object' && written.kind === 'dollar' ? written.text : written;
    if (typeof word === 'object') {
      if (word.kind !== 'comma' || place === 'waited') place = 'start';
      else if (place === 'message') place = 'comma';
    } else if (place === 'message') events.at(-1)!.values.push(word);
    else if (place === 'comma') {
      events.push({ ...events.at(-1)!, values: [word] });
      place = 'message';
    } else if (typeof word === 'string') {
      events.push({ time: milliseconds / 1000, name: word, values: [] });
      place = 'message';
    } else if (place === 'start' && word >= 0) {
      milliseconds += word;
      place = 'waited';
    } else {
      const where = events.length > 0 ? `after the message to "${events.at(-1)!.name}"` : 'at its start';
      throw new InvalidArgumentError(`It has ${word} ${where}, where a name or one wait of 0 ms or more belongs.`);
    }
  }
  if (events.length === 0) throw new InvalidArgumentError('It has no messages. Write lines such as: 500 density 200;');
  return events;
}

export const scoreFile = (path: string, earlier: Score = []): Score => [
  ...earlier,
  ...parseScore(decodeText(readNamedFile(path))),
];

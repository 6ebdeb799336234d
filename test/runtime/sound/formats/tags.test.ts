import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ascii, big, concat, MemoryFile } from '../../../../runtime/sound/formats/bytes.ts';
import { readTags } from '../../../../runtime/sound/formats/tags/read.ts';
import { propertyRuns } from '../../../support/properties.ts';
import { encode, sine } from '../../../support/sounds.ts';

const tagsIn = (...parts) => readTags(new MemoryFile(concat(parts)));
const id3 = (version, flags, body) =>
  ascii(`ID3${String.fromCharCode(version, 0, flags, 0, 0, 0, body.length)}${body}`);
const frame = (id, content) =>
  `${id}${String.fromCharCode(...big(id.length, content.length))}${id.length === 4 ? '\0\0' : ''}${content}`;

it.each([
  ['2.2', id3(2, 0, frame('TT2', '\0F\xfcr') + frame('TCO', '\0(17)')), { TITLE: 'Für', GENRE: 'Rock' }],
  ['2.3 in UTF-16', id3(3, 0, frame('COMM', '\x01eng\xff\xfe\0\0\xff\xfeq\x67\xacN')), { COMMENT: '東京' }],
  ['2.3 with a day', id3(3, 0, frame('TYER', '\x002020') + frame('TDAT', '\x000403')), { DATE: '2020-03-04' }],
  ['2.3, unsynchronised', id3(3, 0x80, frame('TIT2', '\0\xffa').replace('\xff', '\xff\0')), { TITLE: 'ÿa' }],
  ['2.4 with an extended header', id3(4, 0x40, `\0\0\0\x06\x01\0${frame('TXXX', '\x02\0a\0\0\0b')}`), { a: 'b' }],
  [
    '1.1',
    ascii(`TAG${'Rain'.padEnd(90, ' ')}1999${'\0'.repeat(29)}\x07\x1a`),
    { TITLE: 'Rain', DATE: '1999', TRACKNUMBER: '7', GENRE: 'Ambient' },
  ],
])('reads ID3 %s', (_, bytes, fields) => expect(Object.fromEntries(tagsIn(bytes).fields)).toEqual(fields));

it('takes damaged tags without a fault', () => {
  const tags = {
    fields: [
      ['title', 'a'],
      ['x', 'b'],
    ],
    pictures: [{ type: 3, mime: 'image/png', description: 'c', data: ascii('d') }],
  };
  const files = ['wav', 'aiff', 'caf'].map((container) => encode(sine(4, 1), { container, tags }));
  const edits = fc.array(fc.tuple(fc.nat(200), fc.nat(255)), { maxLength: 6 });
  const holds = (file, changes, length) => {
    const damaged = file.slice(0, length ?? undefined);
    for (const [at, value] of changes) damaged[at] = value;
    return tagsIn(damaged).fields.every((field) => field.every((text) => typeof text === 'string'));
  };
  fc.assert(fc.property(fc.constantFrom(...files), edits, fc.option(fc.nat(200)), holds), propertyRuns(300));
});

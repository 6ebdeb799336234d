import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { render } from '../../../support/render.ts';
import { casesOf, patchOf, transcriptOf } from './transcript.ts';

const folder = new URL('transcripts/', import.meta.url);

describe.each(readdirSync(folder))('as Pd answers: %s', (file) => {
  const cases = casesOf(readFileSync(new URL(file, folder), 'utf8'));

  it.each(cases.map((lines) => [lines[0], lines]))('%s', (_, lines) => {
    const { text, seconds } = patchOf(lines);
    const compatibility = file.includes('0.56') ? 0.56 : 0.53;
    expect(transcriptOf(lines, render(text, { seconds, keepGoing: true, compatibility }).prints)).toEqual(lines);
  });
});

import { expect, test } from 'vitest';
import { examplesOf } from '../support/live.ts';
import { errorsOf, render } from '../support/render.ts';

const blocks = examplesOf('language.md');
const examples = blocks.flatMap(({ language, code }, i) => {
  const result = blocks[i + 1]?.language === 'patch' ? undefined : blocks[i + 1];
  return language === 'patch' ? [[code.split('\n')[0], code, result]] : [];
});

test.each(examples)('the example in language.md that starts %j does what the page says', (_, patch, result) => {
  if (result?.language === 'errors') {
    expect(`${errorsOf(patch, { file: 'mistakes.patch' })}\n`).toBe(result.code);
    return;
  }
  const { warnings, prints, samples } = render(patch);
  expect(warnings).toEqual([]);
  expect(prints.map((line) => `${line}\n`).join('')).toBe(result?.code ?? '');
  expect(samples.some((sample) => sample !== 0)).toBe(patch.includes('[dac~'));
});

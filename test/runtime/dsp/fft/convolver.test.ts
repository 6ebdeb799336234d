import { expect, test } from 'vitest';
import { Convolver } from '../../../../runtime/dsp/fft/convolver.ts';
import { whiteNoise } from '../../../support/sounds.ts';

// The lengths lie on both sides of each point at which a stage is added.
test.each([0, 1, 64, 65, 2048, 2049, 32768, 32769, 70000])('a response of %i samples is within −110 dB', (length) => {
  const response = whiteNoise(length, 0.5, 2);
  const input = whiteNoise(64 * Math.ceil(length / 32 + 40));
  const output = new Float32Array(input.length);
  const convolver = new Convolver(response);
  for (let at = 0; at < input.length; at += Convolver.BLOCK)
    output.set(convolver.process(input.subarray(at, at + Convolver.BLOCK)), at);

  let [error, power] = [0, 0];
  for (let at = 0; at < input.length; at += 1 + 2 * Math.floor(input.length / 400)) {
    let direct = 0;
    for (let tap = 0; tap < length && tap <= at; tap++) direct += response[tap] * input[at - tap];
    error += (output[at] - direct) ** 2;
    power += direct ** 2;
  }
  expect(error).toBeLessThanOrEqual(1e-11 * power);
});

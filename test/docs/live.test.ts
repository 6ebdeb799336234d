import { expect, test } from 'vitest';
import { BIN, launch, workspace } from '../support/command.ts';
import { freePort } from '../support/free-port.ts';
import { examplesOf, WITHOUT_NATIVE } from '../support/live.ts';

const examples = examplesOf('live.md');
const commands = examples.filter(({ language }) => language === 'sh').map(({ code }) => code.trim());

test.for(commands)('%s', async (command) => {
  const port = await freePort();
  const space = workspace({ 'mine.patch': '[osc~ 440] -> [*~ 0.1] => [dac~]' });
  for (const { file, code } of examples) if (file) space.write(file, code.replace('3000', port));
  const [, stdin, line] = /^(?:echo '(.*)' \| )?tildeflow (.*)$/.exec(command);
  const args = [...line.replace('9000', '0').split(' '), '--duration', 0.3];
  if (args[0] === 'play') args.push('--sink', 'none');
  const ran = await launch(process.execPath, [WITHOUT_NATIVE, BIN, ...args], { cwd: space.root, stdin }).ended;
  expect([ran.status, ran.stderr]).toEqual([0, expect.stringMatching(/^((Playing|Recorded|Wrote) .*\n)+$/)]);
  for (const file of args.filter((arg) => /\.wav$/.test(arg))) expect(space.sound(file).frames).toBe(14400);
});

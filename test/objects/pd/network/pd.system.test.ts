import { expect, test } from 'vitest';
import { eventually, launch, workspace } from '../../../support/command.ts';
import { freePort } from '../../../support/free-port.ts';
import { startPlaying } from '../../../support/live.ts';

test.for([
  ['tcp', ''],
  ['udp', '-u'],
])("[netreceive] hears Pd's pdsend over %s", async ([protocol, flag]) => {
  const port = await freePort();
  const space = workspace({ 'a.patch': `[netreceive ${flag} ${port}] -> [print]\nat 0s: [print ready]` });
  const run = await startPlaying(space, 'a.patch --allow-net');
  await run.prints('ready');
  await launch('pdsend', [port, '127.0.0.1', protocol], { stdin: 'pitch 60.5;\n1 two\\ words;\n' }).ended;
  await run.prints('print: pitch 60.5\nprint: 1 two\\ words\n');
  expect((await run.quit()).status).toBe(0);
});

test.for([
  ['tcp', ''],
  ['udp', '-u'],
])("Pd's pdreceive hears [netsend] over %s", async ([protocol, flag]) => {
  const port = await freePort();
  const receiver = launch('pdreceive', [port, protocol, '127.0.0.1']);
  const space = workspace({
    'a.patch': `[loadbang] -> (connect 127.0.0.1 ${port}, send pitch 60.5, 1 2) -> [netsend ${flag}]`,
  });
  // pdreceive does not say when it is ready.
  await eventually(async () => {
    await space.run('render a.patch --allow-net --duration 0');
    expect(receiver.soFar().stdout).toContain('pitch 60.5;\n1 2;\n');
  });
});

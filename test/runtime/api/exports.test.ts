import { expect, test } from 'vitest';
import { launch } from '../../support/command.ts';
import { project } from '../../support/live.ts';

const EVERYWHERE = 'PatchError createPatchNode formatDiagnostic loadPatch';

// A name that has been released may never leave these lists.
test.for([
  ['tildeflow', `${EVERYWHERE} analyze batch convert graph renderFile`],
  ['tildeflow/browser', EVERYWHERE],
  [
    'tildeflow/objects',
    `defineControl defineSignal control dual signal add sub mul div neg abs min max clamp sqrt floor round double single
     sin cos tan tanh exp log pow lt le gt ge eq ne and or not select previous feedback state cell setting
     delayLine table`,
  ],
])('%s exports exactly what it promises', async ([entry, names]) => {
  const space = project({ 'main.js': `console.log(Object.keys(await import('${entry}')).join(' '))` });
  const { stdout } = await launch(process.execPath, ['main.js'], { cwd: space.root }).ended;
  expect(stdout.trim().split(' ')).toEqual(names.split(/\s+/).sort());
});

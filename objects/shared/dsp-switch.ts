import type { Box, Instance } from '../../runtime/authoring/index.ts';

/** `create` for a box whose float turns the audio on or off. */
export const dspSwitch = (box: Box): Instance => ({
  inlets: [{ float: (isOn) => box.channel('pd').message('dsp', [isOn]) }],
});

import { control, defineControl, defineMultichannel, floatOf, signal } from '../../../runtime/authoring/index.ts';

export const replace = defineMultichannel({
  name: 'replace~',
  help: 'Puts another signal in the place of one channel of a cord. A cord that lacks the channel passes as it is.',
  example: 'out = [replace~ 2] -> [dac~ 1]\n[input~] -> out\n[noises~ pink] -> out.new',
  args: [{ name: 'channel', type: 'float', help: 'Counted from 1, which is the default.' }],
  inlets: { in: signal('Any number of channels.'), new: signal('One channel.') },
  outlets: { out: signal('As many channels as came in.') },
  create(box) {
    const channel = floatOf(box.args[0], 1);
    if (!(Number.isInteger(channel) && channel >= 1)) throw new Error('the channel must be a whole number from 1');
    return {
      route([channels, given]) {
        if (given.length > 1) box.warn('it takes only the first channel of its right inlet');
        return [channels.map((old, index) => (index === channel - 1 ? given[0] : old))];
      },
    };
  },
});

export const given = defineControl({
  name: 'given',
  help: 'Tells whether the render has a file to play, so that a patch can play a demo where it has none.',
  example: '[given midi] -> [== 0] -> [metro 500] -> [modal~] => [dac~]',
  args: [
    { name: 'flag', type: 'symbol', help: '`midi` for `--midi`, which is the default, or `input` for `--input`.' },
  ],
  inlets: {},
  outlets: { out: control('At the start, 1 if that file was given, and else 0.') },
  create(box) {
    const [flag = 'midi'] = box.args;
    if (flag !== 'midi' && flag !== 'input') throw new Error('its argument can only be "midi" or "input"');
    const { hasMidiFile, hasInputFile } = box.environment;
    return { loadbang: () => box.outlets[0].float((flag === 'midi' ? hasMidiFile : hasInputFile) ? 1 : 0) };
  },
});

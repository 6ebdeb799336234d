import { buffer, control, defineSignal, signal } from '../../../runtime/authoring/index.ts';

const BUS_SIZE = 64;

export const input = defineSignal({
  name: 'input~',
  help: "The patch's whole input on one cord, however many channels it has.",
  example: '[input~] -> [tapehiss~] -> [dac~ 1]',
  args: [{ name: 'source', type: 'symbol', help: '`file` hears only `--input`, and never opens a microphone.' }],
  inlets: {},
  outlets: (args) => ({
    out: signal('Every channel of the input.'),
    ...(args[0] === 'file' && { given: control('At the start, 1 if there is an input file, and else 0.') }),
  }),
  create(box) {
    const [source] = box.args;
    if (source !== undefined && source !== 'file') throw new Error(`its argument can only be "file"`);
    const { hasInputFile = false } = box.environment;
    box.bind('bus', source === 'file' && !hasInputFile ? undefined : box.bus('in', box.channelIndex + 1));
    return {
      loadbang() {
        if (source === 'file' && box.channelIndex === 0) box.outlets[1].float(Number(hasInputFile));
      },
      channels: () => box.inputChannels,
      prepare({ blockSize }) {
        if (blockSize !== BUS_SIZE) box.warn(`it is silent, because it works only in blocks of ${BUS_SIZE}`);
      },
    };
  },
  kernel: (_, { blockSize }) => (blockSize === BUS_SIZE ? buffer('bus').readBlock(0) : 0),
});

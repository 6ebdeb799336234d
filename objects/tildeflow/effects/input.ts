import { buffer, defineSignal, signal } from '../../../runtime/authoring/index.ts';

const BUS_SIZE = 64;

export const input = defineSignal({
  name: 'input~',
  help: "The patch's whole input on one cord, however many channels it has.",
  example: '[input~] -> [tapehiss~] -> [dac~ 1]',
  inlets: {},
  outlets: { out: signal('Every channel of the input.') },
  create(box) {
    box.bind('bus', box.bus('in', box.channelIndex + 1));
    return {
      channels: () => box.inputChannels,
      prepare({ blockSize }) {
        if (blockSize !== BUS_SIZE) box.warn(`it is silent, because it works only in blocks of ${BUS_SIZE}`);
      },
    };
  },
  kernel: (_, { blockSize }) => (blockSize === BUS_SIZE ? buffer('bus').readBlock(0) : 0),
});

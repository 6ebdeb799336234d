import type { OscArgOutputOrArray, OscMessageOutput } from 'osc-min';
import type { SocketEvent } from '../../authoring/network.ts';
import { openTransport, type Transport } from '../../hosts/node/network/sockets.ts';
import type { Values } from '../../hosts/worklet/protocol.ts';
import { FileError, messageOf } from '../../hosts/node/errors.ts';

export interface OscAddress {
  readonly host: string;
  readonly port: number;
}

export interface Listener {
  message(name: string, values: Values): void;
  /** `address` is that of the message at fault, if it can be told. */
  warn(message: string, address?: string): void;
}

const LONGEST_ADDRESS = 100;

function valuesOf(argument: OscArgOutputOrArray): Values {
  const { value } = argument;
  if (argument.type === 'array') return argument.value.flatMap(valuesOf);
  if (argument.type === 'null' || argument.type === 'bang') return [];
  if (typeof value === 'object') throw new Error(`a patch cannot take its ${argument.type}`);
  return [typeof value === 'string' ? value : Number(value)];
}

const BUNDLE_MARK = '#bundle\0';
/** The mark and a time tag. */
const BUNDLE_HEADER_BYTES = 16;

/** The messages of a packet. osc-min can split a bundle too, but drops a message that it cannot read without a word. */
function* messagesIn(packet: Buffer): Generator<Buffer> {
  if (packet.toString('latin1', 0, BUNDLE_MARK.length) !== BUNDLE_MARK) return yield packet;
  for (let at = BUNDLE_HEADER_BYTES; at < packet.length;) {
    const end = at + 4 + (at + 4 <= packet.length ? packet.readUInt32BE(at) : 0);
    if (end > packet.length) throw new Error('its bundle is cut short');
    yield* messagesIn(packet.subarray(at + 4, end));
    at = end;
  }
}

/** Takes `/name value…` over UDP. The messages of a bundle are taken at once, whatever its time tag. */
export async function listenForOsc(address: OscAddress, listener: Listener): Promise<Transport> {
  const { fromBuffer } = await import('osc-min');
  const deliver = (bytes: Buffer) => {
    try {
      // A copy, since osc-min would read a blob past the end of a part of a buffer.
      const message = fromBuffer(new Uint8Array(bytes)) as OscMessageOutput;
      listener.message(message.address.replace(/^\//, ''), message.args.flatMap(valuesOf));
    } catch (error) {
      const [target] = /^\/[!-~]*/.exec(bytes.toString('latin1', 0, LONGEST_ADDRESS)) ?? [];
      listener.warn(`ignored ${target ? `the OSC message ${target}` : 'an OSC packet'}: ${messageOf(error)}`, target);
    }
  };
  const take = (event: SocketEvent) => {
    try {
      if (event.kind === 'data') for (const message of messagesIn(Buffer.from(event.bytes))) deliver(message);
    } catch (error) {
      listener.warn(`ignored the rest of an OSC packet: ${messageOf(error)}`);
    }
  };
  try {
    return await openTransport({ role: 'listen', protocol: 'udp', ...address }, { take, isFull: () => false });
  } catch (error) {
    throw new FileError(`--osc: ${messageOf(error)}`);
  }
}

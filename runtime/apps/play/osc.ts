import type { OscArgOutputOrArray, OscPacketOutput } from 'osc-min';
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
  warn(message: string): void;
}

function valuesOf(argument: OscArgOutputOrArray): Values {
  const { value } = argument;
  if (argument.type === 'array') return argument.value.flatMap(valuesOf);
  if (argument.type === 'null' || argument.type === 'bang') return [];
  if (typeof value === 'object') throw new Error(`a patch cannot take its ${argument.type}`);
  return [typeof value === 'string' ? value : Number(value)];
}

/** The messages of a bundle are taken at once, whatever its time tag. */
function deliver(packet: OscPacketOutput, listener: Listener): void {
  if (packet.oscType === 'bundle') packet.elements.forEach((element) => deliver(element, listener));
  else listener.message(packet.address.replace(/^\//, ''), packet.args.flatMap(valuesOf));
}

/** Takes `/name value…` over UDP. */
export async function listenForOsc(address: OscAddress, listener: Listener): Promise<Transport> {
  const { fromBuffer } = await import('osc-min');
  const take = (event: SocketEvent) => {
    try {
      if (event.kind === 'data') deliver(fromBuffer(event.bytes), listener);
    } catch (error) {
      listener.warn(`ignored an OSC packet: ${messageOf(error)}`);
    }
  };
  try {
    return await openTransport({ role: 'listen', protocol: 'udp', ...address }, { take, isFull: () => false });
  } catch (error) {
    throw new FileError(`--osc: ${messageOf(error)}`);
  }
}

import {
  type Atoms,
  type Box,
  type Clock,
  decodeText,
  encodeText,
  type Endpoint,
  floatOf,
  formatWord,
  FudiStream,
  messagesOf,
  type Peer,
  type Socket,
  type SocketEvent,
} from '../../../runtime/authoring/index.ts';
import { attempt } from '../../shared/messages.ts';

/** Limited for each block, so that a flood of input cannot hold up the sound. */
const MOST_EVENTS_PER_POLL = 256;
const POLL_SAMPLES = 64;

export interface Mode {
  readonly protocol: 'tcp' | 'udp';
  readonly isBinary: boolean;
}

export interface LinkHandlers {
  message(atoms: Atoms, peer: Peer): void;
  connections(count: number, newPeer?: Peer): void;
}

/** A box's socket: opens it, polls it once a block, and turns bytes into messages and back. */
export class Link {
  private socket: Socket | undefined;
  private readonly streams = new Map<string, FudiStream>();
  private readonly clock: Clock;

  constructor(
    private readonly box: Box,
    private readonly mode: Mode,
    private readonly handlers: LinkHandlers,
  ) {
    this.clock = box.clock(() => this.poll());
  }

  get isOpen(): boolean {
    return this.socket !== undefined;
  }

  open(endpoint: Omit<Endpoint, 'protocol'>): boolean {
    const { network } = this.box.environment;
    if (!network) this.box.warn('the patch may not use the network', 'Allow it with --allow-net.');
    else if (!(endpoint.port >= 1 && endpoint.port <= 65535)) this.box.warn('a port is a number from 1 to 65535');
    else this.socket = attempt(this.box, () => network.open({ ...endpoint, protocol: this.mode.protocol }));
    if (this.socket) this.clock.delay(0);
    return this.isOpen;
  }

  send(atoms: Atoms): void {
    const { socket } = this;
    if (!socket) return;
    const words = atoms.map((atom) => (typeof atom === 'object' ? '(pointer)' : atom));
    const bytes = this.mode.isBinary
      ? Uint8Array.from(atoms, (atom) => floatOf(atom))
      : encodeText(`${words.map(formatWord).join(' ')};\n`);
    const isSent = attempt(this.box, () => {
      socket.send(bytes);
      return true;
    });
    if (isSent) return;
    this.close();
    this.handlers.connections(0);
  }

  close(): void {
    this.socket?.close();
    this.socket = undefined;
    this.streams.clear();
    this.clock.unset();
  }

  private poll(): void {
    this.clock.delay((1000 * POLL_SAMPLES) / this.box.rate);
    for (let count = 0; count < MOST_EVENTS_PER_POLL; count++) {
      const event = this.socket?.receive();
      if (!event) return;
      this.handle(event);
    }
  }

  private handle(event: SocketEvent): void {
    if (event.kind === 'error') return this.box.warn(event.message);
    const key = `${event.peer.address} ${event.peer.port}`;
    if (event.kind === 'data') {
      for (const atoms of this.decode(event.bytes, key)) this.handlers.message(atoms, event.peer);
    } else {
      this.streams.delete(key);
      this.handlers.connections(event.connections, event.kind === 'opened' ? event.peer : undefined);
    }
  }

  /** As in Pd, a binary datagram is one list, and a binary stream comes a byte at a time. */
  private decode(bytes: Uint8Array, key: string): Atoms[] {
    if (this.mode.protocol === 'udp') return this.mode.isBinary ? [[...bytes]] : messagesOf(decodeText(bytes));
    if (this.mode.isBinary) return Array.from(bytes, (byte) => [byte]);
    const stream = this.streams.get(key) ?? new FudiStream((message) => this.box.warn(message));
    this.streams.set(key, stream);
    return stream.take(bytes);
  }
}

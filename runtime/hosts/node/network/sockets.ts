/** Node's TCP and UDP sockets behind one asynchronous face. */
import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import type { Endpoint, SocketEvent } from '../../../authoring/network.ts';

export interface Transport {
  /** The local port, which the system picks if 0 was asked for. */
  readonly port: number;
  send(bytes: Uint8Array): Promise<unknown>;
  close(): Promise<unknown>;
}

export interface Reader {
  take(event: SocketEvent): void;
  isFull(): boolean;
}

const REASONS = new Map([
  ['EADDRINUSE', 'the port is in use'],
  ['EADDRNOTAVAIL', 'this machine has no such address'],
  ['EACCES', 'permission denied'],
  ['ECONNREFUSED', 'nothing listens there'],
  ['EMSGSIZE', 'the message is too long for UDP'],
  ['ENOTFOUND', 'there is no such host'],
]);
const MULTICAST = /^(?:2(?:2[4-9]|3\d)\.|ff..:)/i;
const RETRY_MS = 5;

export const reasonOf = (error: unknown): string =>
  REASONS.get((error as NodeJS.ErrnoException).code ?? '') ?? (error as Error).message;

/** IPv4 first, as in Pd. */
async function addressOf(host: string) {
  const found = await lookup(host, { all: true });
  return found.find(({ family }) => family === 4) ?? found[0];
}

async function openUdp({ role, host, port, localPort }: Endpoint, reader: Reader): Promise<Transport> {
  const { address, family } = await addressOf(host);
  const isListening = role === 'listen';
  if (isListening && MULTICAST.test(address)) throw new Error('multicast groups cannot be joined');
  const socket = createSocket(family === 6 ? 'udp6' : 'udp4');
  try {
    await once(socket.bind(isListening ? { address, port } : { port: localPort ?? 0 }), 'listening');
    // Once connected, it hears only its peer.
    if (!isListening) await once((socket.connect(port, address), socket), 'connect');
  } catch (error) {
    socket.close();
    throw error;
  }
  const report = (error: NodeJS.ErrnoException | null) => {
    // Ignored: for UDP, a port where nothing listens is not an error.
    if (error && error.code !== 'ECONNREFUSED') reader.take({ kind: 'error', message: reasonOf(error) });
  };
  socket.on('error', report).on('message', (bytes, peer) => {
    if (!reader.isFull()) reader.take({ kind: 'data', peer, bytes });
  });
  return {
    port: socket.address().port,
    send: (bytes) => new Promise<Error | null>((done) => socket.send(bytes, done)).then(report),
    close: () => new Promise<void>((done) => socket.close(done)),
  };
}

function attend(socket: Socket, peers: Set<Socket>, reader: Reader): void {
  const peer = { address: socket.remoteAddress ?? '', port: socket.remotePort ?? 0 };
  const resumeWhenRead = () => void (reader.isFull() ? setTimeout(resumeWhenRead, RETRY_MS) : socket.resume());
  reader.take({ kind: 'opened', peer, connections: peers.add(socket).size });
  socket.setNoDelay();
  // A connection that breaks is reported by its closing.
  socket.on('error', () => {});
  socket.on('close', () => {
    peers.delete(socket);
    reader.take({ kind: 'closed', peer, connections: peers.size });
  });
  socket.on('data', (bytes) => {
    reader.take({ kind: 'data', peer, bytes });
    socket.pause();
    resumeWhenRead();
  });
}

async function openTcp({ role, host, port, localPort, timeout }: Endpoint, reader: Reader): Promise<Transport> {
  const { address } = await addressOf(host);
  const peers = new Set<Socket>();
  const server = role === 'listen' ? createServer((socket) => attend(socket, peers, reader)) : undefined;
  const local = server?.listen(port, address) ?? connect({ host: address, port, localPort, timeout });
  local.once('timeout', () => (local as Socket).destroy(new Error('there was no answer')));
  await once(local, server ? 'listening' : 'connect');
  if (server) server.on('error', (error) => reader.take({ kind: 'error', message: reasonOf(error) }));
  else attend((local as Socket).setTimeout(0), peers, reader);
  const toEach = (act: (socket: Socket, done: () => void) => void) =>
    Promise.all([...peers].map((socket) => new Promise<void>((done) => act(socket, done))));
  return {
    port: (local.address() as AddressInfo).port,
    send: (bytes) => toEach((socket, done) => socket.write(bytes, done)),
    close() {
      server?.close();
      return toEach((socket, done) => socket.once('close', done).destroySoon());
    },
  };
}

/** Rejects in words for the user. */
export async function openTransport(endpoint: Endpoint, reader: Reader): Promise<Transport> {
  try {
    return await (endpoint.protocol === 'udp' ? openUdp : openTcp)(endpoint, reader);
  } catch (error) {
    const act = endpoint.role === 'listen' ? 'listen on' : 'connect to';
    throw new Error(`cannot ${act} ${endpoint.host} port ${endpoint.port}: ${reasonOf(error)}`, { cause: error });
  }
}

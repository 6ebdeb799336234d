/** Sockets, for hosts that allow them. Calls are synchronous, and a patch polls, as Pd does. */

export interface Endpoint {
  readonly role: 'connect' | 'listen';
  readonly protocol: 'tcp' | 'udp';
  readonly host: string;
  readonly port: number;
  /** The port to connect from. */
  readonly localPort?: number;
  /** Milliseconds to wait for a connection. */
  readonly timeout?: number;
}

export interface Peer {
  readonly address: string;
  readonly port: number;
}

export type SocketEvent =
  | { readonly kind: 'data'; readonly peer: Peer; readonly bytes: Uint8Array }
  /** A TCP connection came or went, which leaves `connections` of them. */
  | { readonly kind: 'opened' | 'closed'; readonly peer: Peer; readonly connections: number }
  | { readonly kind: 'error'; readonly message: string };

export interface Socket {
  /** To every peer. Throws, in words for the user, if they have stopped reading. */
  send(bytes: Uint8Array): void;
  /** The next event, if one is waiting. */
  receive(): SocketEvent | undefined;
  /** What was sent is still delivered. */
  close(): void;
}

export interface Network {
  /** Throws, in words for the user, if it cannot connect or listen. */
  open(endpoint: Endpoint): Socket;
}

import { type Atoms, control, defineControl, floatOf, sendAtoms } from '../../../runtime/authoring/index.ts';
import { takeFlags } from '../../shared/messages.ts';
import { Link } from './link.ts';

export const netsend = defineControl({
  name: 'netsend',
  help: 'Sends messages or bytes over TCP or UDP, once --allow-net is given.',
  example: `[r open] -> (connect localhost 3000) -> out
[r level] -> (send level $1) -> out
out = [netsend] -> [print connected]`,
  args: [{ name: 'flags', type: 'rest', help: '-u for UDP, -b for bytes.' }],
  inlets: { in: control('A list is sent as it is.') },
  outlets: { connected: control('1 when a connection opens, 0 when it closes.'), replies: control('What comes back.') },
  messages: {
    'connect HOST PORT [FROM]': 'Connects, from the port FROM if it is given.',
    'send …': 'Sends the rest of the message.',
    disconnect: 'Closes the connection.',
    'timeout MS': 'How long a TCP connection may take to open. It starts at 10000.',
  },
  create(box) {
    const { flags, rest } = takeFlags(box, box.args, { '-u': 0, '-b': 0 });
    const [connected, replies] = box.outlets;
    const protocol = flags.has('-u') || floatOf(rest[0]) !== 0 ? 'udp' : 'tcp';
    let timeout = 10_000;
    const link = new Link(
      box,
      { protocol, isBinary: flags.has('-b') },
      { message: (atoms) => sendAtoms(replies, atoms), connections: (count) => count === 0 && disconnect(true) },
    );

    function disconnect(wasOpen = link.isOpen) {
      link.close();
      if (wasOpen) connected.float(0);
    }

    function connect([host, port, from]: Atoms) {
      if (typeof host !== 'string' || typeof port !== 'number') return box.warn('connect needs a host and a port');
      if (link.isOpen) return box.warn('it is already connected');
      const localPort = Math.trunc(floatOf(from)) || undefined;
      if (link.open({ role: 'connect', host, port: Math.trunc(port), localPort, timeout })) connected.float(1);
    }

    const send = (atoms: Atoms) => link.send(atoms);
    const messages = {
      connect,
      send,
      disconnect: () => disconnect(),
      timeout: ([milliseconds]: Atoms) => void (timeout = Math.max(1, floatOf(milliseconds))),
    };
    return { inlets: [{ list: send, messages }], dispose: () => link.close() };
  },
});

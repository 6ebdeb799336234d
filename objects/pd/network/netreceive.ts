import {
  type Atoms,
  control,
  defineControl,
  floatOf,
  type Peer,
  sendAtoms,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { type Flagged, parseFlags, takeFlags } from '../../shared/messages.ts';
import { Link } from './link.ts';

const LOOPBACK = '127.0.0.1';
const FLAGS = { '-u': 0, '-b': 0, '-f': 0 };

/** Pd's older form is `PORT UDP old`, where `old` sends each message to the receiver that it names. */
function settingsOf({ flags, rest }: Flagged) {
  const isOlderForm = flags.size === 0;
  const isOld = isOlderForm && rest[2] === 'old';
  const isUdp = flags.has('-u') || (isOlderForm && floatOf(rest[1]) !== 0);
  return { flags, isOld, isUdp, address: rest.slice(0, 2) };
}

export const netreceive = defineControl({
  name: 'netreceive',
  help: 'Takes messages or bytes over TCP or UDP, once --allow-net is given.',
  example: `[r open] -> (listen 3000) -> [netreceive] -> [route level] -> [print]`,
  args: [
    {
      name: 'flags, port, address',
      type: 'rest',
      help: '-u for UDP, -b for bytes, -f for an outlet that names the sender; then as for listen.',
    },
  ],
  inlets: { in: control('A list is sent to every TCP connection.') },
  outlets(args) {
    const { flags, isOld, isUdp } = settingsOf(parseFlags(args, FLAGS));
    return {
      ...(!isOld && { messages: control('What arrives.') }),
      ...(!isUdp && { connections: control('The number of open connections.') }),
      ...(flags.has('-f') && { from: control('The address and port of the sender.') }),
    };
  },
  messages: {
    'listen PORT [ADDRESS]': 'Listens on the loopback address, or on ADDRESS. Port 0 stops listening.',
    'send …': 'Sends the rest of the message to every TCP connection.',
  },
  create(box) {
    const { flags, isOld, isUdp, address } = settingsOf(takeFlags(box, box.args, FLAGS));
    const counter = isUdp ? undefined : box.outlets[isOld ? 0 : 1];
    const from = flags.has('-f') ? box.outlets.at(-1) : undefined;
    const name = (peer?: Peer) => peer && from?.list([peer.address, peer.port]);
    let connections = 0;

    function count(open: number, newPeer?: Peer) {
      connections = open;
      counter?.float(open);
      name(newPeer);
    }

    function message(atoms: Atoms, peer: Peer) {
      name(peer);
      if (isOld) sendAtoms(box.channel(symbolOf(atoms[0])), atoms.slice(1));
      else sendAtoms(box.outlets[0], atoms);
    }

    const mode = { protocol: isUdp ? 'udp' : 'tcp', isBinary: flags.has('-b') } as const;
    const link = new Link(box, mode, { message, connections: count });

    function listen([port, host]: Atoms) {
      link.close();
      if (connections > 0) count(0);
      if (floatOf(port) >= 1)
        link.open({ role: 'listen', host: symbolOf(host, LOOPBACK), port: Math.trunc(floatOf(port)) });
    }

    const send = (atoms: Atoms) => (isUdp ? box.warn('only TCP can send back') : link.send(atoms));
    return {
      inlets: [{ list: send, messages: { listen, send } }],
      // Not in `create`, so that a patch which is only checked or drawn opens no port.
      loadbang: () => void (link.isOpen || listen(address)),
      dispose: () => link.close(),
    };
  },
});

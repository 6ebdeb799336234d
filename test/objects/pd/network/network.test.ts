import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { FudiStream } from '../../../../runtime/authoring/fudi.ts';
import { loadPatch } from '../../../../runtime/index.ts';
import { eventually, workspace } from '../../../support/command.ts';
import { freePort } from '../../../support/free-port.ts';
import { collect, startPlaying, udpPeer } from '../../../support/live.ts';
import { load, memoryEnvironment } from '../../../support/render.ts';

/** A box with [r in] before it, and a [print] named by its number after each outlet. */
async function boxOf(text, outlets, options = { allowNet: true }) {
  const cords = Array.from({ length: outlets }, (_, outlet) => `box.${outlet} -> [print out${outlet}]`);
  const patch = await loadPatch({ text: [`box = ${text}`, '[r in] -> box', ...cords].join('\n') }, options);
  onTestFinished(() => patch.close());
  const [prints, warnings] = [collect(patch.prints), collect(patch.warnings)];
  async function printed(...lines) {
    await eventually(() => (patch.render(0.01), expect(prints).toEqual(lines)));
    prints.length = 0;
  }
  patch.render(0.01);
  return { patch, warnings, printed, send: (...message) => patch.send('in', ...message) };
}

function reading(socket) {
  const peer = { socket, text: '', has: (text) => eventually(() => expect(peer.text).toBe(text)) };
  socket.setNoDelay().on('data', (bytes) => (peer.text += bytes.toString('latin1')));
  onTestFinished(() => void socket.destroy());
  return peer;
}

async function tcpServer() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return { port: server.address().port, peer: once(server, 'connection').then(([socket]) => reading(socket)) };
}

describe('[netsend]', () => {
  test('talks FUDI over TCP both ways, and notices the other end closing', async () => {
    const [server, { send, printed }] = [await tcpServer(), await boxOf('[netsend]', 2)];
    send('connect', '127.0.0.1', server.port);
    send('send', 'two words', 1.5, 'a;b');
    send(1, 2);
    const peer = await server.peer;
    await peer.has('two\\ words 1.5 a\\;b;\n1 2;\n');
    peer.socket.end('back 1, 2;');
    await printed('out0: 1', 'out1: back 1', 'out1: 2', 'out0: 0');
  });

  test('sends datagrams, in text or in bytes, and hears the answer', async () => {
    const [peer, text, bytes] = [await udpPeer(), await boxOf('[netsend -u]', 2), await boxOf('[netsend -u -b]', 2)];
    for (const [index, { send }] of [text, bytes].entries()) {
      send('connect', '127.0.0.1', peer.port);
      send('send', 65, 66);
      await eventually(() => expect(peer.received).toHaveLength(index + 1));
      peer.send('x;\n', peer.received[index].from.port);
    }
    expect(peer.received.map((datagram) => String(datagram.bytes))).toEqual(['65 66;\n', 'AB']);
    await text.printed('out0: 1', 'out1: x');
    await bytes.printed('out0: 1', 'out1: 120 59 10');
  });

  test.for(['direct', 'webaudio'])('delivers everything from a render on the %s host', async (host) => {
    const { port, peer } = await tcpServer();
    const patch = `out = [netsend]\n[loadbang] -> (connect 127.0.0.1 ${port}) -> out\nat 0s: [metro 10] -> (7) -> out`;
    const ran = await workspace({ 'a.patch': patch }).run(`render a.patch --allow-net --duration 1.005 --host ${host}`);
    expect(ran.status).toBe(0);
    await (await peer).has('7;\n'.repeat(101));
  });

  test('warns of a connection that cannot be made', async () => {
    const { send, warnings, printed } = await boxOf('[netsend]', 1);
    send('connect', '127.0.0.1', await freePort());
    send('connect', '127.0.0.1', 70000);
    send('connect');
    expect(warnings.map(({ message }) => message).join()).toMatch(/nothing listens there.*65535.*a host and a port/);
    await printed();
  });
});

describe('[netreceive]', () => {
  test("keeps each connection's pieces apart, counts connections, and sends back", async () => {
    const port = await freePort();
    const { send, printed } = await boxOf(`[netreceive ${port}]`, 2);
    const [first, second] = [0, 1].map(() => reading(connect(port, '127.0.0.1')));
    await printed('out1: 1', 'out1: 2');
    first.socket.write('pitch 6');
    second.socket.write('go;');
    await printed('out0: go');
    send('send', 'hello');
    await Promise.all([first.has('hello;\n'), second.has('hello;\n')]);
    first.socket.end('0 $1;');
    await printed('out0: pitch 60 \\$1', 'out1: 1');
  });

  test('names the sender of a datagram, and frees its port', async () => {
    const [port, peer] = [await freePort(), await udpPeer()];
    const { send, printed, warnings } = await boxOf(`[netreceive -u -f ${port}]`, 2);
    for (const next of [0, port]) send('listen', next);
    peer.send('a 1;\n', port);
    await printed(`out1: list 127.0.0.1 ${peer.port}`, 'out0: a 1');
    send('listen', peer.port);
    expect(warnings).toMatchObject([{ message: expect.stringContaining('the port is in use') }]);
  });

  test('gives a binary stream a byte at a time', async () => {
    const port = await freePort();
    const { printed } = await boxOf(`[netreceive -b ${port}]`, 1);
    reading(connect(port, '127.0.0.1')).socket.write(Uint8Array.of(0, 255));
    await printed('out0: 0', 'out0: 255');
  });

  test('asks for the loopback address unless it is given another', () => {
    const hosts = [];
    const open = ({ host }) => (hosts.push(host), { receive() {}, close() {} });
    const text = '[netreceive 3000]\n[netreceive -u 3000]\n[loadbang] -> (listen 3000 given) -> [netreceive]';
    load(text, { environment: { ...memoryEnvironment(), network: { open } } });
    expect(hosts).toEqual(['127.0.0.1', '127.0.0.1', 'given']);
  });

  test('keeps its connections over a save under --watch', async () => {
    const port = await freePort();
    const space = workspace({ 'a.patch': `[netreceive ${port}] -> [print old]\nat 0s: [print ready]` });
    const run = await startPlaying(space, 'a.patch --watch --allow-net');
    await run.prints('ready');
    const { socket } = reading(connect(port, '127.0.0.1'));
    socket.write('1;');
    await run.prints('old: 1');
    space.write('a.patch', `[netreceive ${port}] -> [print new]`);
    await run.says('Reloaded');
    socket.write('2;');
    await run.prints('new: 2');
    expect(await run.quit()).toMatchObject({ status: 0, stderr: expect.not.stringContaining('warning') });
  });
});

test('without --allow-net nothing is opened, and the warning names the flag', async () => {
  const [peer, port] = [await udpPeer(), await freePort()];
  const [sender, receiver] = [await boxOf('[netsend -u]', 1, {}), await boxOf(`[netreceive ${port}]`, 1, {})];
  sender.send('connect', '127.0.0.1', peer.port);
  await sender.printed();
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening');
  server.close();
  for (const { warnings } of [sender, receiver])
    expect(warnings).toMatchObject([{ hint: 'Allow it with --allow-net.' }]);
});

test('a FUDI stream may be cut anywhere, and drops a message without end', () => {
  const warnings = [];
  const stream = new FudiStream((warning) => warnings.push(warning));
  const bytes = Buffer.from('café a\\;b\\\\; 0.5;');
  expect([...bytes].flatMap((byte) => stream.take(Uint8Array.of(byte)))).toEqual([['café', 'a;b\\'], [0.5]]);
  expect(stream.take(Buffer.from(`${'x'.repeat(3e6)};ok;`))).toEqual([['ok']]);
  expect(warnings).toHaveLength(1);
});

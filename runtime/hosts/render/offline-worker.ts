/** The thread that owns the OfflineAudioContext of `--host webaudio`, so that the command's own can wait for blocks. */
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { loadNodeWorklet, loadWebAudio } from '../node/web-audio.ts';
import { breakOff, JOB_PROCESSOR, type OfflineJob, QUANTUM } from './offline-protocol.ts';

/** The context only pulls, so its rate need not be the patch's, which may be outside Web Audio's range. */
const CONTEXT_RATE = 48_000;

const { offline, port } = workerData as { offline: OfflineJob; port: MessagePort };
process.on('exit', () => breakOff(offline.signal));

const library = await loadWebAudio();
const context = new library.OfflineAudioContext(1, offline.quanta * QUANTUM, CONTEXT_RATE);
await loadNodeWorklet(context, offline.objects);
const options = { numberOfInputs: 0, outputChannelCount: [1], processorOptions: offline };
const node = new library.AudioWorkletNode(context, JOB_PROCESSOR, options);
node.connect(context.destination);
await new Promise((resolve, reject) => {
  node.onprocessorerror = ({ message }) => reject(new Error(message));
  node.port.onmessage = resolve;
  node.port.postMessage({ port }, [port as unknown as Transferable]);
});
parentPort?.postMessage('ready');
await context.startRendering();
node.port.close();
breakOff(offline.signal);

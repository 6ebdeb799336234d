/** The entry point of the page's workers. */
import type { Diagnostic } from '../../../parser/diagnostic.ts';
import { withLibraries } from '../../hosts/worklet/lazy-libraries.ts';
import { faultsOf } from '../../hosts/worklet/messages.ts';
import type { Inspection, Project, Rendered, RenderOrder } from './project.ts';
import { inspect, renderWav } from './tasks.ts';

export type Request = { readonly inspect: Project } | { readonly render: RenderOrder };

export type Reply<Result> =
  { readonly progress: number } | { readonly result: Result } | { readonly faults: readonly Diagnostic[] };

const reply = (message: Reply<Inspection | Rendered>) => postMessage(message);

onmessage = async ({ data }: MessageEvent<Request>) => {
  try {
    if ('inspect' in data) reply({ result: await withLibraries(() => inspect(data.inspect)) });
    else reply({ result: await renderWav(data.render, (progress) => reply({ progress })) });
  } catch (error) {
    reply({ faults: faultsOf(error) });
  }
};

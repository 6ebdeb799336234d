/** The playground's web server. No request names a path: everything that it can send is listed beforehand. */
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import { extname, join } from 'node:path';
import { attempt, messageOf } from '../../../hosts/node/errors.ts';
import type { ProjectFiles } from './gather.ts';

export const LOOPBACK = '127.0.0.1';

/** Any other name means that some site has pointed its own at this machine, to read what is served here. */
const OWN_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.json', 'application/json'],
  ['.svg', 'image/svg+xml'],
  ['.txt', 'text/plain; charset=utf-8'],
  ['.woff2', 'font/woff2'],
]);

const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

interface Answer {
  readonly status: number;
  readonly body: string | Uint8Array;
  readonly extension?: string;
}

const refusal = (status: number, reason: string): Answer => ({ status, body: `${reason}\n`, extension: '.txt' });

/** `folder` holds the built page. `readPatch` is called each time that the page is loaded. */
export function playgroundServer(folder: string, readPatch?: () => ProjectFiles): Server {
  const names = attempt('read', folder, () => readdirSync(folder)).filter((name) => TYPES.has(extname(name)));
  const own = new Map(names.map((name) => [`/${name}`, readFileSync(join(folder, name))]));
  let loaded = new Map<string, Uint8Array>();

  function manifest(read: () => ProjectFiles): Answer {
    try {
      const { manifest, contents } = read();
      loaded = new Map(contents.map((bytes, index) => [`/files/${index}`, bytes]));
      return { status: 200, body: JSON.stringify(manifest), extension: '.json' };
    } catch (error) {
      return refusal(500, messageOf(error));
    }
  }

  function answer({ method, url = '', headers }: IncomingMessage): Answer {
    if (!OWN_HOST.test(headers.host ?? '')) return refusal(403, 'The playground answers only to localhost.');
    if (method !== 'GET' && method !== 'HEAD') return refusal(405, 'The playground only sends files.');
    const [path] = url.split('?');
    if (path === '/') return { status: 200, body: own.get('/index.html')!, extension: '.html' };
    const site = headers['sec-fetch-site'];
    if (site === 'cross-site' || site === 'same-site') return refusal(403, 'This is only for the playground itself.');
    if (path === '/patch.json' && readPatch) return manifest(readPatch);
    const body = own.get(path) ?? loaded.get(path);
    return body ? { status: 200, body, extension: extname(path) } : refusal(404, 'There is no such file.');
  }

  return createServer((request, response) => {
    const { status, body, extension = '' } = answer(request);
    const type = TYPES.get(extension) ?? 'application/octet-stream';
    response.writeHead(status, { ...HEADERS, 'content-type': type }).end(body);
  });
}

// The one list from which ESLint's rules on imports derive.

/**
 * In order: a folder imports only itself and those before it. `runs` says where its code must work: in an
 * AudioWorklet (the default), on any thread of a browser, or only where there is Node.
 */
export const LAYERS = [
  { folder: 'parser' },
  ...within('dsp', 'math', 'kernel', 'compiler', 'control', 'fft', 'polyphase'),
  ...within('sound', 'formats', 'analysis', 'mastering'),
  { folder: 'runtime/authoring' },
  ...within('engine', 'messages', 'memory', 'patch', 'signal', 'run'),
  { folder: 'runtime/tools/midi' },
  { folder: 'runtime/tools/plot', runs: 'node' },
  ...within('tools', 'reference', 'inspect', 'drawing', 'convert', 'editing').map((layer) => ({
    ...layer,
    runs: 'browser',
  })),
  { folder: 'runtime/hosts/worklet' },
  ...within('hosts', 'node', 'render', 'batch').map((layer) => ({ ...layer, runs: 'node' })),
  { folder: 'runtime/api', runs: 'node' },
  ...within('apps', 'play', 'playground', 'lsp', 'cli').map((layer) => ({ ...layer, runs: 'node' })),
];

function within(layer, ...folders) {
  return folders.map((folder) => ({ folder: `runtime/${layer}/${folder}` }));
}

/** The files that hand the engine its objects. No other in `runtime/` imports `objects/`. */
const GIVERS_OF_OBJECTS =
  /^runtime\/(\w+\.ts|hosts\/node\/catalogue\.ts|hosts\/\w+\/\w+-worklet\.ts|apps\/playground\/\w+\.ts)$/;

const isUnder = (folder, path) => path.startsWith(`${folder}/`);
const isEntryPoint = (path) => /^runtime\/[\w.]+\.ts$/.test(path);
const rankOf = (path) => LAYERS.findIndex(({ folder }) => isUnder(folder, path));

function faultInObjects(from, to) {
  if (to === 'runtime/authoring/index.ts' || isUnder('patches', to)) return undefined;
  if (!isUnder('objects', to)) return 'objects/ imports only runtime/authoring/index.ts.';
  const [own, other] = [from, to].map((path) => path.split('/')[1]);
  const isAllowed = own.endsWith('.ts') || other === own || other === 'shared' || (other === 'pd' && own !== 'shared');
  return isAllowed ? undefined : `objects/${own} may not import objects/${other}: move the code to objects/shared.`;
}

/** Why one file may not import another, if it may not. Both are paths from the root. */
export function faultOfImport(from, to) {
  if (isUnder('objects', from)) return faultInObjects(from, to);
  if (isUnder('objects', to)) return GIVERS_OF_OBJECTS.test(from) ? undefined : 'Only entry points import objects/.';
  if (isEntryPoint(from)) return isUnder('runtime/apps', to) ? 'The library does not import the apps.' : undefined;
  if (isEntryPoint(to)) return isUnder('runtime/apps', from) ? undefined : 'Only the apps import an entry point.';
  const [own, other] = [rankOf(from), rankOf(to)];
  if (own < 0) return 'This folder is in no layer: add it to scripts/layers.mjs.';
  return other > own ? `${LAYERS[own].folder} may not import ${LAYERS[other].folder}, a later layer.` : undefined;
}

/** Where a file's code must work. */
export const placeOf = (path) =>
  isUnder('objects', path) ? 'worklet' : ((LAYERS[rankOf(path)] ?? { runs: 'node' }).runs ?? 'worklet');

import { catalogue } from '../../objects/index.ts';
import { formatDiagnostic } from '../../parser/diagnostic.ts';
import { defineLibrary } from '../../runtime/authoring/index.ts';
import { Engine } from '../../runtime/engine/run/engine.ts';

/** An environment whose files are the entries of `files`, by path. */
export function memoryEnvironment(files = {}) {
  const bytesOf = (content) => (typeof content === 'string' ? new TextEncoder().encode(content) : content);
  return {
    searchPaths: [],
    outputFolder: '/patches',
    exists: (path) => Object.hasOwn(files, path),
    readFile: (path) => (Object.hasOwn(files, path) ? bytesOf(files[path]) : undefined),
    writeFile: (path, bytes) => void (files[path] = bytes),
  };
}

/** Feeds [adc~] from one array per channel. */
export function inputOf(channels) {
  let position = 0;
  return {
    channels: channels.length,
    read(into) {
      const frames = Math.min(into.length / channels.length, channels[0].length - position);
      for (let i = 0; i < frames * channels.length; i++) {
        into[i] = channels[i % channels.length][position + Math.floor(i / channels.length)];
      }
      position += frames;
      return frames;
    },
  };
}

/**
 * Loads and starts a patch that lives in /patches. Takes the engine's options, and also `files` (by path),
 * `input` (an array per channel), `objects` (more declarations) and `set` as a plain object.
 */
export function load(text, { files, input, objects = [], set = {}, file, ...options } = {}) {
  const [prints, warnings] = [[], []];
  const engine = new Engine(
    { file: file ?? `/patches/test.${text.startsWith('#N ') ? 'pd' : 'patch'}`, content: text },
    {
      catalogue: [...catalogue, defineLibrary({ name: 'test', rank: 'user' }, [{ title: 'Test', objects }])],
      environment: memoryEnvironment(files),
      rate: 48000,
      input: input && inputOf(input),
      set: Object.fromEntries(Object.entries(set).map(([name, value]) => [name, [value].flat()])),
      onPrint: (line) => prints.push(line),
      onWarning: (warning) => warnings.push(formatDiagnostic(warning)),
      ...options,
    },
  );
  engine.start();
  return { engine, prints, warnings };
}

/** The next frames of a running engine, as one array per channel. */
export function pull(engine, frames) {
  const interleaved = new Float32Array(frames * engine.channels);
  const done = engine.render(interleaved);
  return Array.from({ length: engine.channels }, (_, channel) => {
    const samples = new Float32Array(done);
    for (let i = 0; i < done; i++) samples[i] = interleaved[i * engine.channels + channel];
    return samples;
  });
}

/** Renders `seconds` (0.1 by default) or `frames`. `samples` is the first of `channels`. */
export function render(text, { seconds = 0.1, frames, ...options } = {}) {
  const loaded = load(text, options);
  const channels = pull(loaded.engine, frames ?? Math.round(seconds * loaded.engine.rate));
  return { ...loaded, channels, samples: channels[0] };
}

/** The diagnostics with which a patch is refused, as text. */
export function errorsOf(text, options) {
  try {
    render(text, options);
  } catch (error) {
    if (error.name !== 'PatchError') throw error;
    return error.message;
  }
  throw new Error('the patch was accepted');
}

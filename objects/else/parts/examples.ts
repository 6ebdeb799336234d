/** The usual shapes of an example. Each takes the box's text without the library's prefix. */

export const heard = (box: string): string => `[else/${box}] -> [*~ 0.1] => [dac~]`;

export const fedWith = (source: string, box: string): string => `${source} -> ${heard(box)}`;

export const onNoise = (box: string): string => fedWith('[noise~]', box);

export const onTone = (box: string): string => fedWith('[osc~ 220]', box);

/** The box's output sets the level of a tone. */
export const shapingTone = (source: string, box: string): string =>
  `level = [*~]\n[osc~ 440] -> level -> [*~ 0.1] => [dac~]\n${source} -> [else/${box}] -> level.1`;

export const printed = (message: string, box: string): string =>
  `[loadbang] -> (${message}) -> [else/${box}] -> [print]`;

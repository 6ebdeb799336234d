/**
 * The text of each script that is loaded by URL, by its file's name, as a module that every bundler can follow.
 * scripts/build-browser.mjs fills this in for dist/browser.js.
 */
export const packedScripts: Readonly<Record<string, (() => Promise<{ default: string }>) | undefined>> = {};

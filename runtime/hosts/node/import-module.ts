/** `import()` of a name known only at run time. The command's bundle cannot do that itself: see scripts/build-cli.mjs. */
export const importModule = (specifier: string): Promise<unknown> => import(specifier);

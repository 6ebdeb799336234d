import { fileURLToPath, pathToFileURL } from 'node:url';
import { nodeResources } from '../hosts/node/resources.ts';
import { builtIn, libraryIn } from '../hosts/node/catalogue.ts';
import { findPatch } from '../hosts/node/find-patch.ts';
import type { Platform } from './platform.ts';

export const pathOf = (location: string | URL): string =>
  location instanceof URL || location.startsWith('file:') ? fileURLToPath(location) : location;

export const nodePlatform: Platform = {
  catalogue: builtIn,
  find: (location) => findPatch(pathOf(location)),
  urlOf: (location) => pathToFileURL(pathOf(location)).href,
  importObjects: (url) => libraryIn(pathOf(url)),
  resources: nodeResources,
};

// A bundle holds copies of packages, so their licences go with it.
import { readdirSync, readFileSync } from 'node:fs';

/** An esbuild plugin that adds the folder of each package that it meets to `folders`. */
export const notingPackages = (folders) => ({
  name: 'noting-packages',
  setup({ onLoad }) {
    onLoad({ filter: /node_modules/ }, ({ path }) => {
      const folder = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(path)?.[0];
      if (folder) folders.add(folder);
    });
  },
});

function pureDataNotice() {
  const licence = readFileSync(new URL('pure-data-licence.txt', import.meta.url), 'utf8');
  const use = "tildeflow's versions of Pure Data's objects use its formulas, coefficients and delay times.";
  return `== Pure Data ==\n\n${use}\n\n${licence}`;
}

export function licencesOf(folders) {
  const texts = [...folders].sort().map((folder) => {
    const read = (file) => readFileSync(`${folder}/${file}`, 'utf8');
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const { name, license } = JSON.parse(read('package.json'));
    return `== ${name} ==\n\n${file ? read(file) : license}`;
  });
  return [...texts, pureDataNotice()].join('\n\n');
}

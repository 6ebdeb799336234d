/** Patches that print all that an analyser reports of a tune and some drums. */
import { drums, melody, RATE } from '../objects/pd/extra/signals.ts';

const [tune, beat] = [melody([57, 64, 64, 0, 72, 48.5, 83, 60]), drums('bhbbhhbh', 0.27)];

export const INPUT = tune.map((sample, i) => sample + 0.5 * (beat[i] ?? 0));
export const SECONDS = INPUT.length / RATE;

/** The last outlet's messages are printed with their time. */
function reporting(box, outlets, messages = '') {
  const lines = [`box = [${box}]`, '[adc~ 1] -> box', messages && `[loadbang] -> (${messages}) -> box`];
  for (let outlet = 0; outlet < outlets; outlet++) lines.push(`box.${outlet} -> [print out${outlet}]`);
  lines.push('clock = [timer]', `box.${outlets - 1} -> [b] -> clock.1`, 'clock -> [print time]');
  return { name: `${box} ${messages}`.trim(), since: 53, patch: lines.join('\n') };
}

const pique = (messages) => ({
  name: `pique ${messages}`,
  since: 53,
  patch: `[table re 64]\n[table im 64]\nfft = [rfft~]\n[adc~ 1] -> fft -> [tabsend~ re]\nfft.1 -> [tabsend~ im]
    [loadbang] -> [metro 50] -> (${messages}) -> [pique] -> [print peak]`,
});

export const CASES = [
  reporting('sigmund~ pitch notes env', 3),
  reporting('sigmund~ -npts 2048 -hop 256 notes env', 2, 'vibrato 0.3, stabletime 30, growth 3, minpower 60'),
  reporting('sigmund~ -npts 512 -hop 2048 -npeak 5 -maxfreq 5000 peaks env', 2),
  reporting('sigmund~ -npeak 4 tracks env', 2),
  { ...reporting('sigmund~ pitch quality evenness', 3, 'quality 0.7, nharmonics 3 20, amppowerlaw 0.8'), since: 55 },
  reporting('fiddle~', 4),
  reporting('fiddle~ 2048 3 30 3', 7),
  reporting('fiddle~ 512', 4, 'amp-range 55 65, reattack 40 4, vibrato 20 0.2, npartial 3'),
  reporting('bonk~', 2),
  reporting('bonk~ -npts 512 -hop 64 -nfilters 20 -halftones 3 -overlap 1.5', 2, 'mask 8 0.9, attack-frames 3'),
  reporting('bonk~ 256 2', 3, 'learn 2, thresh 1 3, useloudness 1, debounce 0.99, minvel 20'),
  reporting('bonk~ -hop 2048 -firstbin 3 -minbandwidth 2 -nfilters 8', 2, 'spew 1'),
  reporting('bonk~ -nfilters 14', 2),
  pique('64 re im 5'),
  pique('errthresh 0.5, 64 re im 5'),
];

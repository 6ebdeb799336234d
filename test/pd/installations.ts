/** The builds of Pure Data to compare with: the installed one and Debian's backport, or else those that PD lists. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const INSTALLED = '/usr/bin/pd';
const BACKPORT = fileURLToPath(new URL('../../node_modules/.cache/pd-backport', import.meta.url));
const PACKAGES = ['core', 'dev', 'doc', 'extra', 'common'].map((part) => `puredata-${part}`);

export interface Installation {
  readonly program: string;
  /** The second number, such as 53. */
  readonly version: number;
  readonly headers: string;
  readonly docs: string;
  readonly extra: string;
}

/** `program` is laid out as Debian's packages have it, or as Pd's own source has. */
export function installationOf(program: string): Installation {
  function folder(...places: string[]): string {
    const found = places.map((place) => resolve(program, '../..', place)).find(existsSync);
    if (found) return found;
    throw new Error('this needs: apt-get install gcc puredata-core puredata-dev puredata-doc puredata-extra');
  }
  const headers = folder('include/pd', 'src');
  const version = Number(/PD_MINOR_VERSION (\d+)/.exec(readFileSync(join(headers, 'm_pd.h'), 'latin1'))![1]);
  return {
    program,
    version,
    headers,
    docs: folder('share/puredata/doc', 'doc'),
    extra: folder('lib/puredata/extra', 'extra'),
  };
}

/** Fetches from the mirror that this machine uses, with package lists of its own, so that nothing is installed. */
function unpackBackport(mirror: string): void {
  const work = `${BACKPORT}.partial`;
  rmSync(work, { recursive: true, force: true });
  for (const folder of ['lists/partial', 'sources', 'cache']) mkdirSync(join(work, folder), { recursive: true });
  const [, release] = /^VERSION_CODENAME=(\w+)/m.exec(readFileSync('/etc/os-release', 'utf8'))!;
  writeFileSync(join(work, 'sources/backports.list'), `deb ${mirror} ${release}-backports main\n`);
  const options = Object.entries({
    'Dir::Etc::sourcelist': '/dev/null',
    'Dir::Etc::sourceparts': join(work, 'sources'),
    'Dir::State::lists': join(work, 'lists'),
    'Dir::State::status': '/dev/null',
    'Dir::Cache': join(work, 'cache'),
    'APT::Sandbox::User': userInfo().username,
  }).flatMap(([name, value]) => ['-o', `${name}=${value}`]);
  for (const command of [['update'], ['download', ...PACKAGES]]) {
    execFileSync('apt-get', ['-qq', ...options, ...command], { cwd: work });
  }
  for (const file of readdirSync(work).filter((name) => name.endsWith('.deb'))) {
    execFileSync('dpkg', ['-x', file, 'root'], { cwd: work });
  }
  renameSync(join(work, 'root'), BACKPORT);
  rmSync(work, { recursive: true });
}

function backport(): Installation {
  if (!existsSync(BACKPORT)) {
    const query = ['indextargets', '--format', '$(REPO_URI)', 'Origin: Debian', 'Label: Debian'];
    const [mirror] = execFileSync('apt-get', query, { encoding: 'utf8' }).split('\n');
    if (!mirror) throw new Error(`apt knows no mirror of Debian: run apt-get update, or set PD=${INSTALLED}`);
    unpackBackport(mirror);
  }
  return installationOf(join(BACKPORT, 'usr/bin/puredata'));
}

export function installations(): Installation[] {
  if (process.env.PD) return process.env.PD.split(delimiter).map(installationOf);
  const installed = installationOf(INSTALLED);
  return installed.version >= 55 ? [installed] : [installed, backport()];
}

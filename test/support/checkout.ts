import { execFile, execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from './needs.ts';

/** The environment of a user's shell, without what `npm test` and vitest add to it. */
export const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|cache|userconfig))|NODE_ENV$|VITEST|UNREEL_)/.test(name),
    ),
  ),
  PATH: process.env.PATH?.replace(/[^:]*node_modules[^:]*:/g, ''),
  npm_config_prefer_offline: 'true',
};

/** Runs a bash script and returns its standard output. Rejects if any command in it fails. */
export const shell = (script: string, cwd: string, env = {}) =>
  promisify(execFile)('bash', ['-eo', 'pipefail', '-c', script], {
    cwd,
    env: { ...USER_ENV, ...env },
    maxBuffer: 2 ** 26,
  }).then(
    ({ stdout }) => stdout,
    (error) => Promise.reject(new Error(error.message + error.stdout)),
  );

/** Copies the working tree without the files that git ignores, as a fresh clone would have it. */
export function copyCheckout(to: string) {
  const paths = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  for (const path of paths.split('\0'))
    if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(to, path));
  return to;
}

export const IS_CLONE = existsSync(join(ROOT, '.git'));

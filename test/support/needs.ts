import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));

/** A path in the folder of standards, real files and samples that may sit beside the checkout. */
export const shared = (path = '') => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));

/** `need` is a program on the PATH, 'shared' for the folder above, or 'docker compose' for a working engine. */
export function present(need: string) {
  if (need === 'shared') return existsSync(shared('samples'));
  const check = need === 'docker compose' ? 'docker compose version && docker info' : 'command -v "$0"';
  return spawnSync('sh', ['-c', check, need]).status === 0;
}

/**
 * For `describe.skipIf(lacks('shared', 'xmllint'))`: says what is missing and skips.
 * Under CI=true nothing may be skipped, so it throws instead.
 */
export function lacks(...needs: string[]) {
  const missing = needs.filter((need) => !present(need)).map((need) => (need === 'shared' ? '../shared' : need));
  if (missing.length === 0) return false;
  if (process.env.CI === 'true') throw new Error(`CI must run this suite, but it lacks ${missing.join(', ')}`);
  console.warn(`Skipping a suite that needs ${missing.join(', ')}`);
  return true;
}

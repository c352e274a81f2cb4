// An installed Unreel must keep running on the oldest Node that it supports, whatever its dependencies release later.
// So the package carries the versions in package-lock.json inside it, and each of those must support that Node.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import semver from 'semver';
import { expect, it } from 'vitest';
import { ROOT } from './support/needs.ts';

const read = (name: string) => JSON.parse(readFileSync(join(ROOT, name), 'utf8'));
const { engines, dependencies, bundleDependencies } = read('package.json');

// `npm install <name>` turns `true` into a list that lacks the new name, and the script `dependencies` turns it back.
it('bundles every dependency in the package', () => {
  const isBundled = (name: string) => bundleDependencies === true || bundleDependencies.includes(name);
  const missing = Object.keys(dependencies).filter((name) => !isBundled(name));
  expect(missing, 'Run `npm run dependencies`').toEqual([]);
});

it('locks only packages that support the oldest supported Node', () => {
  const oldest = semver.minVersion(engines.node);
  const tooNew = Object.entries<any>(read('package-lock.json').packages)
    .filter(([, { engines }]) => !semver.satisfies(oldest, engines?.node ?? '*'))
    .map(([path, { version, engines }]) => `${path} ${version} needs Node ${engines.node}`);
  expect(tooNew).toEqual([]);
});

// Each install in docs/installing.md, from a fresh clone and into a folder outside the checkout.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { copyCheckout, IS_CLONE, shell } from '../support/checkout.ts';
import { lacks, ROOT } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { services } from '../support/service.ts';
import { documentsOf, submit } from '../support/service-jobs.ts';

const folder = scratchFolders();
const start = services();
const json = (...path: string[]) => JSON.parse(readFileSync(join(...path), 'utf8'));

const PROGRAM = `
import { convert, type DocumentRecord, inspect, isWhole, type Manifest, UnreelError } from 'unreel';

const sample = 'node_modules/unreel/examples/sample.aws';
const ids: string[] = [];
const manifest: Manifest = await convert(sample, 'library', { threads: 1, onDocument: ({ id }: DocumentRecord) => void ids.push(id) });
// @ts-expect-error The options are typed.
const refused = await convert(sample, 'other', { biblio: 'marc' }).catch((error) => error instanceof UnreelError);
console.log(isWhole(manifest), ids.length, (await inspect(sample)).counts.images, refused);
`;

/** Checks the package in the folder `installed`, whose command is at `command`. */
async function expectWorking(installed: string, command: string) {
  const sample = join(installed, 'examples/sample.aws');
  expect(await shell(`'${command}' convert '${sample}' --out out`, folder())).toContain('3 documents');

  for (const path of ['README.md', 'docs/operating.md', 'proto/unreel/v1/unreel.proto']) {
    expect(existsSync(join(installed, path)), path).toBe(true);
  }
  const versionAt = (path: string) =>
    existsSync(join(installed, path)) && json(installed, path, 'package.json').version;
  const notAsLocked = Object.entries<any>(json(ROOT, 'package-lock.json').packages).filter(
    ([path, { dev, optional, devOptional, version }]) =>
      !dev && !optional && !devOptional && versionAt(path) !== version,
  );
  expect(notAsLocked.map(([path]) => path)).toEqual([]);
  expect(versionAt('node_modules/vitest')).toBe(false);

  const service = await start('serve', { UNREEL_DATA_DIR: folder() }, command);
  const job = await submit(service, readFileSync(sample));
  expect(Object.keys(await documentsOf(service, job))).toHaveLength(11);
  const html = await (await fetch(`${service.url}/`)).text();
  const script = /<script[^>]* src="([^"]+)"/.exec(html)[1];
  // A preview needs sharp, the one dependency with native code.
  for (const path of [script, `/v1/jobs/${job}/documents/EP9000003A1/previews/page0001.tif`]) {
    expect((await fetch(new URL(path, service.url))).status, path).toBe(200);
  }
  await service.stop();
}

describe.skipIf(lacks('git') || !IS_CLONE)('installing', { timeout: 1_200_000 }, () => {
  it('`npm pack` in a fresh clone makes a package that installs offline, with its library and types', async () => {
    const [clone, project] = [copyCheckout(folder()), folder()];
    await shell('npm pack', clone);
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    const offline = `--offline --cache '${folder()}'`;
    await shell(`npm install ${offline} '${clone}'/unreel-*.tgz`, project);
    await expectWorking(join(project, 'node_modules/unreel'), join(project, 'node_modules/.bin/unreel'));

    writeFileSync(join(project, 'program.ts'), PROGRAM);
    await shell(`'${ROOT}node_modules/.bin/tsc' --strict --target es2023 --module nodenext program.ts`, project);
    expect(await shell('node program.js', project)).toBe('true 3 8 true\n');

    const prefix = folder();
    await shell(`npm install --global ${offline} ./unreel-*.tgz`, clone, { npm_config_prefix: prefix });
    expect(await shell('bin/unreel --version', prefix)).toBe(`${json(ROOT, 'package.json').version}\n`);
  });

  it('a global install from a git URL works', async () => {
    const [repository, prefix] = [copyCheckout(folder()), folder()];
    await shell(
      'git init -q && git add -A && git -c user.name=Test -c user.email=test@example.invalid commit -qm Test',
      repository,
    );
    await shell(`npm install --global 'git+file://${repository}'`, folder(), { npm_config_prefix: prefix });
    await expectWorking(join(prefix, 'lib/node_modules/unreel'), join(prefix, 'bin/unreel'));
  });
});

// Builds dist/. The code is bundled because loading it file by file would double a small conversion's time.
import { exec } from 'node:child_process';
import { readdirSync, rmSync, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { build } from 'esbuild';

const run = (command) =>
  promisify(exec)(command).catch(({ stdout, stderr }) => {
    throw new Error(`${command} failed\n${stdout}${stderr}`);
  });

const node = build({
  entryPoints: [
    'libs/index.ts',
    'services/cli/main.ts',
    // What threads run.
    'libs/convert/thread.ts',
    'libs/collection/search/cache/thread.ts',
    'libs/jobs/pglite-thread.ts',
    'services/worker/thread.ts',
    // Where the fault tests set their traps.
    'libs/jobs/store/folder.ts',
    'libs/jobs/store/s3.ts',
  ],
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  format: 'esm',
  metafile: true,
});

const browser = build({
  entryPoints: ['main.tsx', 'style.css', 'index.html', 'icon.svg'].map((name) => `services/console/${name}`),
  outdir: 'dist/console',
  loader: { '.html': 'copy', '.svg': 'copy' },
  bundle: true,
  minify: true,
  format: 'esm',
});

// Compiling the walk takes longer than all the rest.
const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const walkSources = readdirSync('libs/codecs/g4', { recursive: true }).map((name) => `libs/codecs/g4/${name}`);
const isWalkBuilt = walkSources.every((path) => changed(path) < changed('dist/libs/codecs/g4/rows.wasm'));

const [{ metafile }] = await Promise.all([
  node,
  browser,
  run('tsc --emitDeclarationOnly --noCheck'),
  isWalkBuilt || run('asc --config libs/codecs/g4/assembly/asconfig.json'),
]);

// Removed last, so that a service running from dist/ finds its files throughout a rebuild.
for (const name of readdirSync('dist/chunks')) {
  if (!(`dist/chunks/${name}` in metafile.outputs)) rmSync(`dist/chunks/${name}`);
}

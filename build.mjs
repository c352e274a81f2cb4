// Builds dist/: the library, the commands and their threads, the console, the type declarations and the fax decoder.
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
    // The entry points of worker threads.
    'libs/collection/export/thread.ts',
    'libs/collection/search/index/thread.ts',
    'libs/convert/thread.ts',
    'libs/jobs/pglite-thread.ts',
    'services/worker/thread.ts',
    // The fault tests import these, to make a store's writes fail or wait.
    'libs/jobs/store/folder.ts',
    'libs/jobs/store/s3.ts',
  ],
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  outdir: 'dist',
  outbase: '.',
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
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

// Compiling the fax decoder to WebAssembly takes longer than all the rest, so it is skipped when nothing has changed.
const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const decoderSources = readdirSync('libs/codecs/g4', { recursive: true }).map((name) => `libs/codecs/g4/${name}`);
const isDecoderBuilt = decoderSources.every((path) => changed(path) < changed('dist/libs/codecs/g4/rows.wasm'));

const [{ metafile }] = await Promise.all([
  node,
  browser,
  run('tsc --emitDeclarationOnly --noCheck'),
  isDecoderBuilt || run('asc --config libs/codecs/g4/assembly/asconfig.json'),
]);

// Outdated chunks are removed last, so that a service running from dist/ finds its files throughout a rebuild.
for (const name of readdirSync('dist/chunks')) {
  if (!(`dist/chunks/${name}` in metafile.outputs)) rmSync(`dist/chunks/${name}`);
}

// Builds dist/. The code is bundled because loading it file by file would double a small conversion's time.
import { exec } from 'node:child_process';
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { build } from 'esbuild';

const run = (command) =>
  promisify(exec)(command).catch(({ stdout, stderr }) => {
    throw new Error(`${command} failed\n${stdout}${stderr}`);
  });

const forNode = {
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  outdir: 'dist',
  outbase: '.',
};

const node = build({
  ...forNode,
  entryPoints: [
    'libs/index.ts',
    'services/cli/main.ts',
    'services/cli/precompile.ts',
    // What threads run.
    'libs/collection/search/cache/thread.ts',
    'libs/jobs/pglite-thread.ts',
    'services/worker/thread.ts',
    // Where the fault tests set their traps.
    'libs/jobs/store/folder.ts',
    'libs/jobs/store/s3.ts',
  ],
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  format: 'esm',
  metafile: true,
});

// V8 tells a stale cache only by the length of its script.
for (const name of existsSync('dist/services/cli') ? readdirSync('dist/services/cli') : []) {
  if (name.endsWith('.cache')) rmSync(`dist/services/cli/${name}`);
}

// See services/cli/bundle.ts.
const converter = build({
  ...forNode,
  entryPoints: ['services/cli/convert-alone.ts'],
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': '__filename' },
  supported: { 'dynamic-import': false },
});
// A thread starts sooner from one file than from the shared chunks.
const thread = build({ ...forNode, entryPoints: ['libs/convert/thread.ts'], format: 'esm' });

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
  converter,
  thread,
  browser,
  run('tsc --emitDeclarationOnly --noCheck'),
  isWalkBuilt || run('asc --config libs/codecs/g4/assembly/asconfig.json'),
]);

await run('node dist/services/cli/precompile.js convert examples/sample.aws --overwrite --out dist/sample');
rmSync('dist/sample', { recursive: true, force: true });

// Removed last, so that a service running from dist/ finds its files throughout a rebuild.
for (const name of readdirSync('dist/chunks')) {
  if (!(`dist/chunks/${name}` in metafile.outputs)) rmSync(`dist/chunks/${name}`);
}

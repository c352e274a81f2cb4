// Loading and compiling modules would be half of a small conversion's time. So `unreel convert` is also built as one
// script, which comes with the code that V8 compiled for it during the build. Node 20 keeps no such cache itself.
import { createRequire } from 'node:module';
import type { Script } from 'node:vm';

const require = createRequire(import.meta.url);
// Importing these would load all their lazy parts.
const fs: typeof import('node:fs') = require('node:fs');
const vm: typeof import('node:vm') = require('node:vm');

/** The script requires libraries that are ES modules. */
export const canRunBundle = process.features.require_module;

const filename = require.resolve('#dist/services/cli/convert-alone.cjs');
/** V8 does not check that a cache was made on the same kind of machine. */
export const CACHE = `${filename}.${process.version}-${process.platform}-${process.arch}.cache`;

export function runBundle(): Script {
  const source = `(function (require, __filename) {'use strict';${fs.readFileSync(filename, 'utf8')}\n})`;
  const script = new vm.Script(source, {
    filename,
    cachedData: fs.existsSync(CACHE) ? fs.readFileSync(CACHE) : undefined,
  });
  script.runInThisContext()(require, filename);
  return script;
}

// Preloaded into a service under test, and into its threads. It makes a worker misbehave as it is about to write a
// document for which the folder in TRAPS holds a file; the file says how.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FolderStore } from '../../dist/libs/jobs/store/folder.js';

const ACTIONS = {
  async hold(trap) {
    writeFileSync(`${trap}.by-${process.pid}`, '');
    while (existsSync(trap)) await sleep(20);
  },
  'kill-process': () => process.kill(process.pid, 'SIGKILL'),
  'kill-thread': () => new Promise(() => setImmediate(ACTIONS.throw)),
  throw() {
    throw new TypeError('a bug at /private/path');
  },
};

const stores = [FolderStore];
if (process.env.UNREEL_S3_BUCKET) stores.push((await import('../../dist/libs/jobs/store/s3.js')).S3Store);

for (const { prototype } of stores) {
  const { stage } = prototype;
  prototype.stage = async function (key, content) {
    const trap = join(process.env.TRAPS, /\/documents\/(\w+)\//.exec(key)?.[1] ?? 'none');
    if (existsSync(trap)) await ACTIONS[readFileSync(trap, 'utf8')](trap);
    return stage.call(this, key, content);
  };
}

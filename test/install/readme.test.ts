import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { copyCheckout, IS_CLONE, shell, USER_ENV } from '../support/checkout.ts';
import { lacks, ROOT } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { freePort, until } from '../support/service.ts';
import { zippedDocuments } from '../support/service-jobs.ts';

const folder = scratchFolders();
const README = readFileSync(join(ROOT, 'README.md'), 'utf8');

it.skipIf(lacks('git', 'curl') || !IS_CLONE)(
  "the README's commands work as typed in a clean checkout",
  { timeout: 1_200_000 },
  async () => {
    const cwd = copyCheckout(folder());
    // The one change: a free port, so that the test never reaches a service that it did not start.
    const port = await freePort();
    const env = { ...USER_ENV, UNREEL_HTTP_PORT: String(port), UNREEL_GRPC_PORT: '0' };
    const service = spawn('bash', ['-c', /`(npm ci && npm start)`/.exec(README)[1]], { cwd, env, detached: true });
    const closed = once(service, 'close');
    onTestFinished(async () => {
      if (service.exitCode === null) process.kill(-service.pid, 'SIGKILL');
      await closed;
    });
    let output = '';
    for (const stream of [service.stdout, service.stderr]) {
      stream.on('data', (text) => {
        output += text;
      });
    }
    await until(() => output.includes('Unreel is running') || service.exitCode !== null, 1_000_000);
    expect(service.exitCode, output).toBeNull();

    const blocks = [...README.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block.replaceAll(':8080', `:${port}`));
    const printed = await shell(blocks.join('\n'), cwd);
    expect(printed).toMatch(/"state":"succeeded".*<ep-patent-document .*AWS tape image.*Converted 3 documents/s);
    expect(Object.keys(await zippedDocuments(readFileSync(join(cwd, 'result.zip'))))).toContain(
      'documents/EP9000003A1/page0001.tif',
    );
    expect(existsSync(join(cwd, 'out/documents/EP9000003A1/EP9000003A1.pdf'))).toBe(true);
    expect(readdirSync(join(cwd, 'authority')).join()).toMatch(/EP_AF_\d{8}\.xml/);
    // Again, since the commands after `verify` must not have written into the result.
    await shell('npx unreel verify out', cwd);
    expect(await (await fetch(`http://127.0.0.1:${port}/`)).text()).toContain('<title>Unreel');
  },
);

// Vitest's global setup for the slow tests. They share one Ceph server, since it is expensive to start, and each makes
// its own buckets. It starts only when a test asks for it, so that running a file that needs none does not wait for it.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { startCeph } from './s3.ts';

export default async function setup() {
  let s3: ReturnType<typeof startCeph> | undefined;
  const starter = createServer((_, response) => {
    s3 ??= startCeph();
    s3.then(
      ({ port }) => response.end(String(port)),
      (error) => response.writeHead(500).end(String(error)),
    );
  });
  await once(starter.listen(0, '127.0.0.1'), 'listening');
  process.env.TEST_S3_STARTER = `http://127.0.0.1:${(starter.address() as AddressInfo).port}`;
  return async () => {
    starter.close();
    await s3?.then(
      ({ stop }) => stop(),
      () => {},
    );
  };
}

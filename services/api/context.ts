import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { Jobs } from '../../libs/jobs/jobs.ts';
import type { Settings } from '../common/settings.ts';
import type { Gate } from './gate.ts';
import type { Holders } from './holders.ts';
import type { Imports } from './imports.ts';

export interface ApiDependencies {
  jobs: Jobs;
  settings: Settings;
  log: Logger;
  registry: Registry;
}

/** What REST and gRPC share. */
export interface ApiContext extends ApiDependencies {
  gate: Gate;
  holders: Holders;
  imports: Imports;
  tls: { cert: Buffer; key: Buffer } | null;
  /** Aborted when the process starts to drain. */
  closing: AbortSignal;
}

export interface Listener {
  port: number;
  close(): Promise<void>;
}

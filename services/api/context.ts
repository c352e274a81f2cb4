import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { Jobs } from '../../libs/jobs/jobs.ts';
import type { Settings } from '../common/settings.ts';
import type { Gate } from './gate.ts';
import type { Imports } from './imports.ts';
import type { ResultAccess } from './result-access.ts';

export interface ApiDependencies {
  jobs: Jobs;
  settings: Settings;
  log: Logger;
  registry: Registry;
}

/** What REST and gRPC share. */
export interface ApiContext extends ApiDependencies {
  gate: Gate;
  results: ResultAccess;
  imports: Imports;
  tls: { cert: Buffer; key: Buffer } | null;
  /** Aborted when the process starts to drain. */
  closing: AbortSignal;
}

export interface Listener {
  port: number;
  close(): Promise<void>;
}

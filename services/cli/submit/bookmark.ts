import { createHash } from 'node:crypto';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { z } from 'zod';

const FORMAT_VERSION = 1;
const stored = z.object({ formatVersion: z.literal(FORMAT_VERSION), uploads: z.array(z.string()) });

/** The ids of a submission's uploads, kept so that running the same command again goes on with them. */
export class Bookmark {
  readonly #path: string;

  /** `submission` holds everything that must be unchanged for the uploads to be resumed. */
  constructor(submission: unknown) {
    const name = createHash('sha256').update(JSON.stringify(submission)).digest('hex');
    this.#path = join(process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state'), 'unreel', `${name}.json`);
  }

  /** If the bookmark is missing or unreadable, the files are simply uploaded again. */
  async read(): Promise<string[]> {
    try {
      return stored.parse(JSON.parse(await readFile(this.#path, 'utf8'))).uploads;
    } catch {
      return [];
    }
  }

  async write(uploads: string[]): Promise<void> {
    try {
      await mkdir(dirname(this.#path), { recursive: true, mode: 0o700 });
      await writeFile(this.#path, JSON.stringify({ formatVersion: FORMAT_VERSION, uploads }));
    } catch (error) {
      console.error(`If this command is stopped, its upload cannot be resumed: ${(error as Error).message}`);
    }
  }

  async remove(): Promise<void> {
    await rm(this.#path, { force: true }).catch(() => {});
  }
}

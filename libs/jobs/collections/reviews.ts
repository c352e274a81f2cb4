// Holds a collection against its office's list and its last check of the stored files. The outcome is an assessment:
// the report's verdict, with the findings. It is stored under a name made of everything that it depends on, so it is
// never stale, and is made again when it is first asked for after a change.
import { hash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { type Check, type CheckOptions, checkCollection } from '../../collection/authority/check.ts';
import type { Finding } from '../../collection/authority/compare.ts';
import type { Verdict } from '../../collection/format.ts';
import { reportOn } from '../../collection/report/report.ts';
import { recordsOfResult } from '../../collection/results.ts';
import { Acceptances } from '../../collection/verdict/acceptance.ts';
import { linesOf } from '../../model/bytes/chunks.ts';
import { Spool } from '../../model/bytes/spool.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { JobsContext } from '../context.ts';
import { COLLECTION, latestHead } from '../membership/layout.ts';
import { encodeRecord, readRecord } from '../records.ts';
import type { FileCheck, ListFinding, Review } from '../review.ts';
import { collect, type Store } from '../store/store.ts';
import { exportsOf, recordedExport } from './export-status.ts';
import { fileCheckOf, lastFileCheck, startFileCheck } from './file-check.ts';
import { deleteList, type KeptList, keepList, keptList, openList } from './kept-list.ts';
import { filesOfState } from './listed-files.ts';
import { type State, versionGone } from './state.ts';

/** An assessment that takes longer goes on after the answer. */
const PATIENCE_MS = 2000;
/** How long a failure is remembered, so that polling does not repeat the work. */
const FAILURE_KEPT_MS = 10_000;

interface Subject {
  id: string;
  state: State;
  list: KeptList | null;
  /** Only a check that found problems, since no other changes the verdict. */
  failedCheck: FileCheck['last'];
  /** The prefix of its assessment in the store. */
  prefix: string;
}

interface Assessment {
  verdict: Verdict;
  comparison: Check | null;
}

const OUTCOME = 'outcome.json';
const FINDINGS = 'findings.ndjson';

export class Reviews {
  readonly #context: JobsContext;
  readonly #store: Store;
  /** By prefix. */
  readonly #underWay = new Map<string, Promise<Assessment>>();
  /** Each comparison sorts in memory. */
  readonly #inTurn = pLimit(1);

  constructor(context: JobsContext) {
    [this.#context, this.#store] = [context, context.journal.store];
  }

  /** The verdict on a version. `own` is what its manifest gives by itself. */
  async verdict(id: string, state: State, own: Verdict): Promise<Verdict> {
    const subject = await this.#subject(id, state);
    if (!subject.list && !subject.failedCheck) return own;
    const against = subject.list ? 'the office’s list' : 'the last check of its stored files';
    const withOpen = (sentence: string): Verdict => ({ ...own, ready: false, open: [...own.open, sentence] });
    const pending = withOpen(`The collection is being compared with ${against}.`);
    try {
      return (await this.#ifReadySoon(subject))?.verdict ?? pending;
    } catch (error) {
      const cause = error instanceof UnreelError ? error.message : 'The service’s log has the cause.';
      return withOpen(`The collection could not be compared with ${against}. ${cause}`);
    }
  }

  /** `latest` gives the collection's latest version, or null if it has none yet. */
  of(id: string, latest: () => Promise<State | null>): Review {
    const store = this.#store;
    const required = async (): Promise<State> =>
      (await latest()) ?? Promise.reject(new UnreelError('no-result', 'No job has joined the collection yet.'));
    return {
      list: async () => {
        const state = await latest();
        const subject = state && (await this.#subject(id, state));
        const list = subject ? subject.list : await keptList(store, id);
        if (!list) return null;
        const { file: _, ...described } = list;
        // The verdict tells of a failure.
        const assessment = subject && (await this.#ifReadySoon(subject).catch(() => null));
        return { ...described, comparison: assessment?.comparison ?? null };
      },
      keepList: (file, options) => keepList(store, id, file, options),
      deleteList: () => deleteList(store, id),
      findings: async () => {
        const subject = await this.#subject(id, await required());
        if (!subject.list) throw new UnreelError('not-found', 'No office’s list is kept with the collection.');
        await ((await this.#stored(subject)) ?? this.#start(subject));
        return parseFindings(store.read(subject.prefix + FINDINGS));
      },
      fileCheck: () => fileCheckOf(store, id),
      startFileCheck: async () => startFileCheck(this.#context, id, await required()),
      reportOptions: async (version) => {
        const [list, check] = await Promise.all([keptList(store, id), lastFileCheck(store, id)]);
        // A clean check vouches only for its own version. Problems stay until a later check finds them gone.
        const verification = check && (check.version === version || !check.intact) ? check : undefined;
        const { from, to, dateOrder } = list ?? {};
        return { verification, against: list ? openList(store, id, list) : undefined, from, to, dateOrder };
      },
      export: async (format, write) => recordedExport(this.#context, id, await required(), format, write),
      exports: () => exportsOf(store, id),
    };
  }

  async #subject(id: string, state: State): Promise<Subject> {
    const [list, check] = await Promise.all([keptList(this.#store, id), lastFileCheck(this.#store, id)]);
    const failedCheck = check && !check.intact ? check : null;
    const name = hash('sha256', `${state.head.state} ${list?.file} ${failedCheck?.endedAt}`).slice(0, 32);
    return { id, state, list, failedCheck, prefix: `${COLLECTION.assessments(id)}${name}/` };
  }

  #stored({ prefix }: Subject): Promise<Assessment | null> {
    return readRecord<Assessment>(this.#store, prefix + OUTCOME);
  }

  async #ifReadySoon(subject: Subject): Promise<Assessment | null> {
    const stored = await this.#stored(subject);
    if (stored) return stored;
    const unlessOvertaken = (error: { code?: string }): null | Promise<never> =>
      error.code === 'version-gone' ? null : Promise.reject(error);
    return Promise.race([this.#start(subject).catch(unlessOvertaken), sleep(PATIENCE_MS, null, { ref: false })]);
  }

  #start(subject: Subject): Promise<Assessment> {
    const { id, prefix } = subject;
    const underWay = this.#underWay.get(prefix);
    if (underWay) return underWay;
    const work = this.#inTurn(() => this.#assess(subject));
    const forget = (): boolean => this.#underWay.delete(prefix);
    this.#underWay.set(prefix, work);
    work.then(forget, (err) => {
      if (err.code !== 'version-gone') this.#context.log.warn({ collection: id, err }, 'Cannot assess a collection');
      setTimeout(forget, FAILURE_KEPT_MS).unref();
    });
    return work;
  }

  async #assertCurrent({ id, state, prefix }: Subject): Promise<void> {
    const isLatest = (await latestHead(this.#store, id))?.state === state.head.state;
    if (!isLatest || (await this.#subject(id, state)).prefix !== prefix) throw versionGone();
  }

  async #assess(subject: Subject): Promise<Assessment> {
    const { id, state, list, failedCheck, prefix } = subject;
    const store = this.#store;
    await this.#assertCurrent(subject);
    const files = filesOfState(state);
    const acceptances = new Acceptances((await state.manifest()).collection.decisions ?? []);
    const spool = await Spool.create();
    let comparison: Check | null = null;

    async function compare(kept: KeptList, options: CheckOptions): Promise<Check> {
      const onFindings = async (findings: Finding[]): Promise<void> => {
        await options.onFindings?.(findings);
        await spool.append(Buffer.from(findings.map((finding) => findingLine(finding, acceptances)).join('')));
      };
      const { from, to, dateOrder } = kept;
      const file = openList(store, id, kept);
      comparison = await checkCollection(recordsOfResult(files), file, { from, to, dateOrder, files, onFindings });
      return comparison;
    }

    try {
      const { verdict } = await reportOn(files, {
        name: id,
        against: list ? { name: list.name, check: (options) => compare(list, options) } : undefined,
        verification: failedCheck ?? undefined,
      });
      await this.#assertCurrent(subject);
      const earlier = await collect(store.list(COLLECTION.assessments(id)));
      // In reverse, an outcome goes before its findings.
      for (const key of earlier.reverse()) if (!key.startsWith(prefix)) await store.remove(key);
      await store.write(prefix + FINDINGS, spool.read(0, spool.size));
      await store.write(prefix + OUTCOME, encodeRecord({ verdict, comparison }));
      return { verdict, comparison };
    } finally {
      await spool.close();
    }
  }
}

function findingLine(finding: Finding, acceptances: Acceptances): string {
  const canBeAccepted = finding.type === 'missing' || finding.type === 'incomplete';
  const accepted = canBeAccepted && acceptances.ofListed(finding) !== undefined;
  return `${JSON.stringify({ ...finding, accepted } satisfies ListFinding)}\n`;
}

async function* parseFindings(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<ListFinding[]> {
  for await (const lines of linesOf(chunks)) yield lines.map((line) => JSON.parse(line));
}

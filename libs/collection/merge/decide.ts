// Enters a person's decision in the draft of a collection. The next merge derives what follows from it.
import { hash, randomBytes } from 'node:crypto';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { documentId, type Identity } from '../../model/document/identity.ts';
import { LIMITS } from '../../model/limits.ts';
import { parsePrintedNumber } from '../../model/publication/number.ts';
import { safeName } from '../../model/result/file.ts';
import { INDEX_PATH } from '../../model/result/format.ts';
import type { DecisionOutcome, DecisionRequest } from '../decisions.ts';
import { correctionTarget, identityIn } from '../derive/correction.ts';
import { isSound, nameOf } from '../entries.ts';
import { type CollectedRecord, type Decision, HISTORY_PATH, type Signature } from '../format.ts';
import { keyOf, keyOfDecision } from '../names.ts';
import { Acceptances, inForce, isAbout } from '../verdict/acceptance.ts';
import { mediumRows } from '../verdict/rows.ts';
import { type Draft, identityOfFile } from './draft.ts';
import { isAsListed } from './indexes.ts';
import type { Intake } from './intake.ts';
import { LostFile, readChecked } from './number.ts';
import { AND, planRemoval } from './removal.ts';
import { type FileTarget, findFile, findJob, findPublication, invalid, type LeftOutJob } from './targets.ts';

const MAX_LENGTH = { reason: 2000, by: 200 };

/** What a request comes to. Nothing has changed until `apply` is called. */
export interface Plan extends Omit<DecisionOutcome, 'verdict'> {
  apply(): Promise<void>;
}

type Subject = Omit<Decision, keyof Signature | 'id' | 'action'>;

const newId = (): string => randomBytes(4).toString('hex');
const notFound = (message: string): UnreelError => new UnreelError('not-found', message);

function signatureOf(request: DecisionRequest): Signature {
  const text = (field: keyof typeof MAX_LENGTH, meaning: string): string => {
    const value = typeof request[field] === 'string' ? request[field].replace(/[\s\p{Cc}]+/gu, ' ').trim() : '';
    if (!value) throw invalid(`A decision needs "${field}": ${meaning}.`);
    if (value.length > MAX_LENGTH[field]) throw invalid(`"${field}" may have up to ${MAX_LENGTH[field]} characters.`);
    return value;
  };
  return { by: text('by', 'who decided'), reason: text('reason', 'why it was taken'), time: new Date().toISOString() };
}

const subjectOfFile = ({ name, sha256 }: FileTarget): Subject => ({
  subject: 'medium',
  target: name,
  sha256: sha256 || undefined,
});
const subjectOfJob = ({ job, inputs }: LeftOutJob): Subject => ({ subject: 'job', target: job, inputs });

function subjectOfPublication({ id, office, number, kind }: Identity & { id: string }): Subject {
  return { subject: 'publication', target: id, publication: { office, number, kind } };
}

class DecisionPlanner {
  readonly #intake: Intake;
  readonly #draft: Draft;
  readonly #request: DecisionRequest;
  readonly #jobs: LeftOutJob[];
  readonly #signature: Signature;
  readonly #id = newId();

  constructor(intake: Intake, request: DecisionRequest, jobs: LeftOutJob[]) {
    [this.#intake, this.#draft, this.#request, this.#jobs] = [intake, intake.draft, request, jobs];
    this.#signature = signatureOf(request);
  }

  get #target(): string {
    const { target, action } = this.#request;
    if (typeof target !== 'string' || !target.trim()) throw invalid(`Say what to ${action}.`);
    return target;
  }

  #plan(
    action: Decision['action'],
    subject: Subject,
    effects: string[],
    more?: (decision: Decision) => Promise<void>,
  ): Plan {
    const decision: Decision = { id: this.#id, action, ...subject, ...this.#signature };
    const apply = async (): Promise<void> => {
      await more?.(decision);
      this.#draft.decisions.push(decision);
      this.#noteChange(decision);
    };
    return { decision, effects, apply };
  }

  #noteChange(decision: Decision): void {
    const { changedKeys, changedMedia, media } = this.#draft;
    const key = keyOfDecision(decision);
    if (key) changedKeys.add(key);
    for (const medium of media.values()) if (isAbout(decision, medium)) changedMedia.add(medium.sha256);
  }

  async remove(): Promise<Plan> {
    const name = this.#target;
    const job = findJob(this.#jobs, name);
    const file = job?.job === name ? undefined : findFile(this.#draft, name);
    if (job && !file) return this.#plan('remove', subjectOfJob(job), [`Job ${job.job} no longer counts as left out.`]);
    const targets = file ? [file] : name.split(AND).map((each) => findFile(this.#draft, each));
    if (!targets.every((target) => target !== undefined))
      throw notFound(`The collection has no medium or file called ${name}.`);

    const { decisions } = this.#draft;
    const removal = await planRemoval(this.#intake, targets);
    const [first, ...others] = targets.map(subjectOfFile);
    return this.#plan('remove', first as Subject, removal.effects, async () => {
      await removal.apply();
      for (const subject of others) decisions.push({ id: newId(), action: 'remove', ...subject, ...this.#signature });
      // An acceptance must not come back with a medium that is given again.
      for (const acceptance of inForce(decisions, 'accept')) {
        if (!targets.some((target) => isAbout(acceptance, target))) continue;
        decisions[decisions.indexOf(acceptance)] = { ...acceptance, withdrawn: this.#signature };
      }
    });
  }

  async accept(): Promise<Plan> {
    const name = this.#target;
    const job = findJob(this.#jobs, name);
    const file = job?.job === name ? undefined : findFile(this.#draft, name);
    const faults = file ? this.#faultsOf(file) : [];
    if (file && faults.length > 0)
      return this.#plan('accept', { ...subjectOfFile(file), lost: await this.#lostFrom(file) }, faults);
    if (job)
      return this.#plan('accept', subjectOfJob(job), [`Nothing of ${job.inputs.join(', ')} is in the collection.`]);
    if (file) throw invalid(`Nothing is open about ${file.name}, so there is nothing to accept.`);
    const publication = await findPublication(this.#draft, name);
    if (publication) return this.#acceptPublication(publication);
    const printed = parsePrintedNumber(name);
    if (printed?.office && this.#request.missing) {
      const subject = subjectOfPublication({ ...printed, id: documentId(printed) });
      return this.#plan('accept', subject, [`${subject.target} is on no medium.`]);
    }
    const hint = printed?.office
      ? ' If the office lists it and no medium has it, accept it with the option "missing".'
      : '';
    throw notFound(`The collection has no medium, file or publication called ${name}.${hint}`);
  }

  #faultsOf({ files }: FileTarget): string[] {
    const { base, otherFiles, decisions } = this.#draft;
    const acceptances = new Acceptances(decisions);
    const rows = base ? mediumRows(base) : [];
    return files.flatMap((file) => {
      if (otherFiles.get(identityOfFile(file))?.mayHoldDocuments) {
        return acceptances.ofFile(file) ? [] : `${file.name} was not converted.`;
      }
      const row = rows.find(({ sha256 }) => sha256 === file.sha256);
      return row && row.action !== 'none' ? `${file.name}: ${row.reasons.join(' ')}` : [];
    });
  }

  async #lostFrom({ files }: FileTarget): Promise<string[] | undefined> {
    const media = new Set(files.flatMap(({ sha256 }) => (this.#draft.media.get(sha256)?.wanting.lost ? sha256 : [])));
    const indexes = await this.#draft.indexes();
    const lost: string[] = [];
    for await (const entries of indexes.entries(HISTORY_PATH, media.size > 0 ? indexes.spansOf(media) : [])) {
      lost.push(...entries.flatMap((entry) => (media.has(entry.medium) && entry.lost) || []));
    }
    return lost.length > 0 ? lost : undefined;
  }

  async #acceptPublication(publication: CollectedRecord): Promise<Plan> {
    const { id, conflicts = [] } = publication;
    const history = (await (await this.#draft.indexes()).ofKey(keyOf(publication))).history.filter(
      (entry) => entry.id === id,
    );
    const isDamaged = !isSound(publication) || history.some(({ wanting }) => wanting);
    const lost = history.flatMap((entry) => entry.lost ?? []);
    const faults = [
      ...(lost.length > 0 ? [`Stored files of ${id} stay changed or missing.`] : []),
      ...(isDamaged ? [`${id} stays damaged.`] : []),
      ...conflicts.map(({ message }) => `${id}: ${message}`),
    ];
    const subject = subjectOfPublication(publication);
    if (faults.length === 0)
      return this.#plan('accept', subject, [
        `${id} is accepted as it is held, whatever an office’s list says it lacks.`,
      ]);
    const media = [...new Set(history.flatMap(({ medium, damagedOn = [] }) => [medium, ...damagedOn]))].sort();
    return this.#plan('accept', { ...subject, media, lost: lost.length > 0 ? lost : undefined }, faults);
  }

  async correct(): Promise<Plan> {
    const { storage, newCorrections } = this.#draft;
    const given = this.#request.file;
    if (!given?.name || !given.data?.length)
      throw invalid('A correction needs its file: an XML file or a TIFF, with its name.');
    if (given.data.length > LIMITS.textBytes)
      throw invalid(`A correction may have up to ${LIMITS.textBytes >> 20} MiB.`);
    const path = given.name.replaceAll('\\', '/');
    const file = { name: nameOf({ path }), data: Buffer.from(given.data) };
    const publication = await this.#correctedBy(file, path.split('/').at(-2));
    const corrects = await correctionTarget(publication, file, (each) => readChecked(storage, each)).catch((error) => {
      throw error instanceof LostFile
        ? invalid(`${error.message} Restore it first, by giving its medium again.`)
        : error;
    });
    const stored = {
      path: `corrections/${this.#id}/${safeName(corrects.name)}`,
      bytes: file.data.length,
      sha256: hash('sha256', file.data),
    };
    const effects = [`${corrects.name} of ${publication.id} is corrected. What the media gave stays in its history.`];
    return this.#plan(
      'correct',
      { ...subjectOfPublication(publication), file: stored, corrects },
      effects,
      async (decision) => {
        decision.file = { ...stored, at: await storage.keep(file.data) };
        newCorrections.set(decision.id, await storage.keep(file.data));
      },
    );
  }

  /** The publication that the request names, or the file itself, or its folder; or the only one that lacks such a page. */
  async #correctedBy(file: { name: string; data: Buffer }, folder?: string): Promise<CollectedRecord> {
    const draft = this.#draft;
    const named = this.#request.target;
    const identity = named ? undefined : await identityIn(file);
    const inName = /\.xml$/i.test(file.name) ? file.name.slice(0, -'.xml'.length) : folder;
    const ownId = identity ? documentId(identity) : undefined;
    // Corrections of one kind share an identity, and only the name of a file tells them apart.
    const names = named ? [named] : ownId && !inName?.startsWith(ownId) ? [ownId, inName] : [inName, ownId];
    for (const name of names) {
      const found = name && (name === named || /\d{3}/.test(name)) && (await findPublication(draft, name));
      if (found) return found;
    }
    const unknown = named ?? ownId;
    if (unknown) throw notFound(`The collection has no publication called ${unknown}.`);
    const lacking: CollectedRecord[] = [];
    for await (const entries of (await draft.indexes()).entries(INDEX_PATH)) {
      lacking.push(
        ...entries.filter(({ damage }) => damage?.images.some(({ name }) => name === file.name)).slice(0, 2),
      );
      if (lacking.length > 1) break;
    }
    if (lacking.length === 1) return lacking[0] as CollectedRecord;
    throw invalid(`${file.name} does not say which publication it belongs to. Name the publication too.`);
  }

  async withdraw(): Promise<Plan> {
    const { decisions, storage } = this.#draft;
    const earlier = decisions.find(({ id }) => id === this.#target);
    if (!earlier) throw notFound(`The collection has no decision ${this.#target}.`);
    if (earlier.action === 'remove') throw invalid('A removal cannot be withdrawn. Give the medium again instead.');
    if (earlier.withdrawn) throw invalid(`Decision ${earlier.id} has been withdrawn already.`);
    // A file that is lost would otherwise stay a fault for ever.
    const file = earlier.file && (await isAsListed(storage, earlier.file)) ? earlier.file : undefined;
    const decision = { ...earlier, file, withdrawn: this.#signature };
    const effects = [
      `The ${earlier.action === 'accept' ? 'acceptance' : 'correction'} of ${earlier.target} no longer holds.`,
    ];
    const apply = async (): Promise<void> => {
      decisions[decisions.indexOf(earlier)] = decision;
      this.#noteChange(decision);
    };
    return { decision, effects, apply };
  }
}

/** Checks a request against the collection as it is. `jobs` are those that were left out of it. */
export async function planDecision(intake: Intake, request: DecisionRequest, jobs: LeftOutJob[] = []): Promise<Plan> {
  const { action } = request;
  if (!['remove', 'accept', 'correct', 'withdraw'].includes(action)) {
    throw invalid('The action must be remove, accept, correct or withdraw.');
  }
  return new DecisionPlanner(intake, request, jobs)[action]();
}
